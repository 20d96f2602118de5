; A per-user install. The user's data is in "$LOCALAPPDATA\VCF Desk", which is never touched.
Target amd64-unicode ; without it, the installer does nothing under 64-bit Wine
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
!include MUI2.nsh
!include Win\COM.nsh
!include Win\Propkey.nsh

!define APPS_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\VCFDesk"
!define MUI_ICON "${APP}/vcfdesk.ico"
!define MUI_UNICON "${APP}/vcfdesk.ico"
!define MUI_FINISHPAGE_RUN "$INSTDIR\runtime\pythonw.exe"
!define MUI_FINISHPAGE_RUN_PARAMETERS "-m vcfdesk"

Name "${NAME}"
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\VCF Desk"
InstallDirRegKey HKCU "${APPS_KEY}" InstallLocation

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Only our own folder goes, and only when nothing runs from it: a library in use cannot be opened for writing.
!macro RemoveRuntime
  again:
  IfFileExists "$INSTDIR\runtime\python313.dll" 0 gone
  ClearErrors
  FileOpen $0 "$INSTDIR\runtime\python313.dll" a
  IfErrors 0 free
  MessageBox MB_RETRYCANCEL "VCF Desk is running. Close it, then choose Retry." /SD IDCANCEL IDRETRY again
  Abort
  free:
  FileClose $0
  RMDir /r "$INSTDIR\runtime"
  gone:
!macroend

; The program gives itself the same ID. Without it here, a pinned shortcut and the open window are two taskbar buttons.
!macro SetAppUserModelID shortcut
  !insertmacro ComHlpr_CreateInProcInstance ${CLSID_ShellLink} ${IID_IShellLink} r0 ""
  ${If} $0 P<> 0
    ${IUnknown::QueryInterface} $0 '("${IID_IPersistFile}",.r1)'
    ${IUnknown::QueryInterface} $0 '("${IID_IPropertyStore}",.r2)'
    ${If} $1 P<> 0
    ${AndIf} $2 P<> 0
      ${IPersistFile::Load} $1 '("${shortcut}",2)' ; STGM_READWRITE
      System::Call '*${SYSSTRUCT_PROPERTYKEY}(${PKEY_AppUserModel_ID})p.r3'
      System::Call 'shlwapi::SHStrDupW(w "VCFDesk.VCFDesk", *p .r4)'
      System::Call '*(&i2 ${VT_LPWSTR}, &i6 0, p r4, p 0)p.r5' ; a PROPVARIANT
      ${IPropertyStore::SetValue} $2 '($3,$5)'
      ${IPropertyStore::Commit} $2 ""
      ${IPersistFile::Save} $1 '("${shortcut}",1)'
      System::Call 'ole32::PropVariantClear(p r5)'
      System::Free $3
      System::Free $5
      ${IUnknown::Release} $1 ""
      ${IUnknown::Release} $2 ""
    ${EndIf}
    ${IUnknown::Release} $0 ""
  ${EndIf}
!macroend

Section
  !insertmacro RemoveRuntime
  SetOutPath "$INSTDIR\runtime"
  File /r /x vcfdesk-cli.exe "${APP}/*"
  SetOutPath "$INSTDIR"
  File "${APP}/vcfdesk-cli.exe"
  DetailPrint "Preparing for a quick start"
  nsExec::Exec '"$INSTDIR\runtime\python.exe" -m compileall -q --invalidation-mode unchecked-hash "$INSTDIR\runtime\Lib"'
  Pop $0
  WriteUninstaller "$INSTDIR\uninstall.exe"
  SetOutPath "$DOCUMENTS" ; the shortcut's working folder, where file dialogs start
  CreateShortcut "$SMPROGRAMS\VCF Desk.lnk" "$INSTDIR\runtime\pythonw.exe" "-m vcfdesk" "$INSTDIR\runtime\vcfdesk.ico"
  !insertmacro SetAppUserModelID "$SMPROGRAMS\VCF Desk.lnk"

  WriteRegStr HKCU "Software\Classes\.vcfcheck" "" "VCFDesk.Check"
  WriteRegStr HKCU "Software\Classes\VCFDesk.Check" "" "VCF Desk check"
  WriteRegStr HKCU "Software\Classes\VCFDesk.Check\DefaultIcon" "" "$INSTDIR\runtime\vcfdesk.ico"
  WriteRegStr HKCU "Software\Classes\VCFDesk.Check\shell\open\command" "" '"$INSTDIR\runtime\pythonw.exe" -m vcfdesk "%1"'
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"

  WriteRegStr HKCU "${APPS_KEY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${APPS_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${APPS_KEY}" DisplayIcon "$INSTDIR\runtime\vcfdesk.ico"
  WriteRegStr HKCU "${APPS_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${APPS_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${APPS_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${APPS_KEY}" NoModify 1
  WriteRegDWORD HKCU "${APPS_KEY}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RemoveRuntime
  Delete "$INSTDIR\vcfdesk-cli.exe"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\VCF Desk.lnk"
  DeleteRegKey HKCU "Software\Classes\.vcfcheck"
  DeleteRegKey HKCU "Software\Classes\VCFDesk.Check"
  DeleteRegKey HKCU "${APPS_KEY}"
SectionEnd
