"""One module per published method: pure functions and cited constants.

Suffixes give units: _f and _c degrees, _k kelvin, _kgm3 density in vacuo, _psig gauge pressure.
rho60 is kg/m³ at 60 °F, rd60 is relative density 60/60 °F and alpha60 is per °F.
"""
