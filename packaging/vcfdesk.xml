<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-vcfcheck">
    <comment>VCF Desk check</comment>
    <icon name="vcfdesk"/>
    <glob pattern="*.vcfcheck"/>
  </mime-type>
</mime-info>
