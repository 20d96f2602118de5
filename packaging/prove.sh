#!/usr/bin/env bash
# The steps of a proof. prove.py runs this inside the Debian folder, with what to prove and the version.
set -euxo pipefail
what=$1 version=$2
cd /proof
unset VCFDESK_HOME PYTHONPATH QT_QPA_PLATFORM
export HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8 XAUTHORITY=/proof/xauth DEBIAN_FRONTEND=noninteractive

absent() { for path; do test ! -e "$path"; done; }

if [ "$what" = source ]; then
    cd checkout
    python3 packaging/start.py --screenshot /proof/window.png
    test -s /proof/window.png
    env -u DISPLAY python3 packaging/start.py test -q
    echo "Proved: the README's two commands."
    exit
fi

if [ "$what" = windows ]; then
    export WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe,winedbg.exe="
    wine wineboot --init
    user=/root/.wine/drive_c/users/root
    program="$user/AppData/Local/Programs/VCF Desk" data="$user/AppData/Local/VCF Desk"
    shortcut="$user/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/VCF Desk.lnk"
    apps='HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\VCFDesk'
    cli() { wine "$program/vcfdesk-cli.exe" "$@" </dev/null 2> >(cat >&2) | cat; }
    window() { wine "$program/runtime/pythonw.exe" -m vcfdesk "$@" 2>&1 | cat; }
    set_up() {
        wine installer.exe /S
        test -f "$shortcut" -a -s "$program/runtime/Lib/site-packages/vcfassets/licences/bundled.txt"
        wine reg query "$apps" /v DisplayVersion | grep -F "$version"
        wine reg query 'HKCU\Software\Classes\VCFDesk.Check\shell\open\command' | grep -F pythonw.exe
    }
    take_away() {
        wine "$program/uninstall.exe" /S
        wineserver --wait
        absent "$program" "$shortcut"
        if wine reg query "$apps"; then false; fi
        wineserver --wait
    }
    leftover="$program/runtime/left-by-an-older-version"
else
    data="/root/.local/share/VCF Desk"
    cli() { vcfdesk-cli "$@"; }
    window() { vcfdesk "$@"; }
    set_up() {
        apt-get update -qq
        apt-get install -y -qq --no-install-recommends --reinstall ./installer.deb >apt.log
        test -f /usr/share/applications/vcfdesk.desktop -a -s /opt/vcfdesk/_internal/vcfassets/licences/bundled.txt
        absent /usr/bin/python3
    }
    take_away() {
        apt-get purge -y -qq vcfdesk >apt.log
        absent /opt/vcfdesk /usr/bin/vcfdesk
    }
    leftover=
fi

mkdir -p "$data"
cp logbook-1.sqlite "$data/logbook.sqlite"
set_up
cli selftest --pdf selftest.pdf | tail -n 1 | grep Passed
window --screenshot window.png
window check-1.vcfcheck --screenshot check.png
window --tab training --screenshot training.png
window tickets.xlsx --screenshot batch.png
tank_ticket=(calc tank-ticket tank=T-101 "gauge=10 ft" commodity=crude "density=35 API" "temperature=80 F")
cli "${tank_ticket[@]}" --pdf sheet.pdf | grep "Net standard"
cli batch tickets.xlsx --out checked.xlsx
cli batch tickets.xlsx | grep -c agrees
for made in window.png check.png training.png batch.png selftest.pdf sheet.pdf checked.xlsx; do test -s $made; done

[ -z "$leftover" ] || touch "$leftover"
set_up
[ -z "$leftover" ] || absent "$leftover"
cli "${tank_ticket[@]}" | grep "Net standard"
take_away
cmp logbook-1.sqlite "$data/logbook.sqlite"
echo "Proved: the $what installer."
