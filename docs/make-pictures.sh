#!/bin/sh
# Takes the screenshots of the README and the manual from the real window.
set -eu
cd "$(dirname "$0")/.."
if [ "${1:-}" != --inside ]; then
    SCREEN=1280x800 exec tests/gui/with-display "docs/make-pictures.sh" --inside
fi

mkdir -p "$XDG_CONFIG_HOME/gtk-4.0"
printf '[Settings]\ngtk-font-name=Cantarell 11\n' >"$XDG_CONFIG_HOME/gtk-4.0/settings.ini"

build/app/chladni resources/examples/bell.chladni &
sleep 3
xdotool key F5 sleep 3 key ctrl+space key --delay 200 ctrl+Next ctrl+Next ctrl+Next ctrl+Next mousemove 100 700 sleep 1
import -window root -strip docs/images/window.png
xdotool key ctrl+q
wait
