#!/usr/bin/env bash
# The steps of a proof. prove.py runs this, inside the Debian folder or on Windows, with what to prove and the version.
set -euxo pipefail
what=$1 version=$2
cd "$(dirname "$0")"
unset VCFDESK_HOME PYTHONPATH QT_QPA_PLATFORM
if [ "$(uname)" = Linux ]; then
    export HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8 XAUTHORITY=/proof/xauth DEBIAN_FRONTEND=noninteractive
    export WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe,winedbg.exe="
    unset TMPDIR
    user=/root/.wine/drive_c/users/root
    windows() { wine "$@"; }
    at_rest() { wineserver --wait; }
    [[ $what != windows* ]] || wine wineboot --init
else
    export MSYS2_ARG_CONV_EXCL='*' # or /S would be taken for a path
    user=$(cygpath "$USERPROFILE")
    windows() { "$@"; }
    at_rest() { sleep 30; } # the uninstaller returns at once, and works on from a copy of itself
fi

absent() { for path; do test ! -e "$path"; done; }

if [ "$what" = source ]; then
    cd checkout
    python3 packaging/start.py --screenshot /proof/window.png
    test -s /proof/window.png
    env -u DISPLAY python3 packaging/start.py test -q
    echo "Proved: the README's two commands."
    exit
fi

if [ "$what" = windows-tests ]; then
    cd checkout
    windows ../runtime/python.exe -m pytest -q </dev/null 2>&1 | cat
    echo "Proved: the tests, on Python for Windows."
    exit
fi

if [ "$what" = windows ]; then
    program="$user/AppData/Local/Programs/VCF Desk" data="$user/AppData/Local/VCF Desk"
    shortcut="$user/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/VCF Desk.lnk"
    apps='HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\VCFDesk'
    notices="$program/runtime/Lib/site-packages/vcfassets/licences/bundled.txt"
    cli() { windows "$program/vcfdesk-cli.exe" "$@" </dev/null 2> >(cat >&2) | cat; }
    window() { windows "$program/runtime/pythonw.exe" -m vcfdesk "$@" 2>&1 | cat; }
    set_up() {
        windows ./installer.exe /S
        test -f "$shortcut"
        if [ "$(uname)" != Linux ]; then # Wine accepts a shortcut's properties and does not keep them
            tr -d '\0' <"$shortcut" | grep -aF VCFDesk.VCFDesk >/dev/null
        fi
        windows reg query "$apps" /v DisplayVersion | grep -F "$version"
        windows reg query 'HKCU\Software\Classes\VCFDesk.Check\shell\open\command' | grep -F pythonw.exe
    }
    take_away() {
        windows "$program/uninstall.exe" /S
        at_rest
        absent "$program" "$shortcut"
        if windows reg query "$apps"; then false; fi
        at_rest
    }
    leftover="$program/runtime/left-by-an-older-version"
else
    data="/root/.local/share/VCF Desk" notices=/usr/lib/vcfdesk/_internal/vcfassets/licences/bundled.txt
    cli() { vcfdesk-cli "$@"; }
    window() { vcfdesk "$@"; }
    set_up() {
        apt-get update -qq
        apt-get install -y -qq --no-install-recommends --reinstall ./installer.deb >apt.log
        test -f /usr/share/applications/vcfdesk.desktop
        absent /usr/bin/python3
    }
    take_away() {
        apt-get purge -y -qq vcfdesk >apt.log
        absent /usr/lib/vcfdesk /usr/bin/vcfdesk
    }
    leftover=
fi

absent "$data" # a real user's logbook is never replaced
mkdir -p "$data"
cp logbook-1.sqlite "$data/logbook.sqlite"
set_up
for owed in "The Qt Company" download.qt.io HarfBuzz "In Qt: ICU" "Rust crates" launcher pdfium; do grep -qF "$owed" "$notices"; done
cli selftest --pdf selftest.pdf | tail -n 1 | grep Passed
window --screenshot window.png
window check-1.vcfcheck --screenshot check.png
window --tab training --screenshot training.png
window tickets.xlsx --screenshot batch.png
tank_ticket=(calc tank-ticket tank=T-101 "gauge=10 ft" commodity=crude "density=35 API" "temperature=80 F")
cli "${tank_ticket[@]}" --pdf sheet.pdf | grep "Net standard"
cli batch tickets.xlsx --out checked.xlsx
cli batch tickets.xlsx --pdf summary.pdf | grep -c agrees
cli batch percent.xls --set commodity=crude | grep -c agrees
cli read ticket.pdf | grep -F "131250.40 bbl"
window ticket.pdf --screenshot read.png
window --tab proving --screenshot proving.png
cli logbook report report.pdf
test -s "$data/logbook-format-1.sqlite"
cp "$data/logbook.sqlite" as-used.sqlite
for made in report.pdf read.png proving.png summary.pdf window.png check.png training.png batch.png selftest.pdf sheet.pdf checked.xlsx; do test -s $made; done

[ -z "$leftover" ] || touch "$leftover"
set_up
[ -z "$leftover" ] || absent "$leftover"
cli "${tank_ticket[@]}" | grep "Net standard"
take_away
cmp as-used.sqlite "$data/logbook.sqlite"
echo "Proved: the $what installer."
