#!/bin/sh
# Makes the pictures of the README and the manual, most of them from the real window.
set -eu
cd "$(dirname "$0")/.."
if [ "${1:-}" != --inside ]; then
    SCREEN=1280x800 exec tests/gui/with-display "docs/make-pictures.sh" --inside
fi

mkdir -p "$XDG_CONFIG_HOME/gtk-4.0"
printf '[Settings]\ngtk-font-name=Cantarell 11\n' >"$XDG_CONFIG_HOME/gtk-4.0/settings.ini"

click() {
    xdotool mousemove "$1" "$2" sleep 0.3 click 1 sleep 0.7
}

fill() {
    click "$1" "$2"
    xdotool key ctrl+a type "$3"
    xdotool key Return sleep 0.5
}

shoot() {
    xdotool mousemove 100 740 sleep 1
    import -window root -strip "docs/images/$1.png"
}

build/app/chladni resources/examples/bell.chladni &
sleep 3
xdotool key F5 sleep 3 key ctrl+space key --delay 200 ctrl+Next ctrl+Next ctrl+Next ctrl+Next
click 312 599
click 1205 71
shoot window
xdotool key ctrl+q
wait

build/app/chladni plot resources/examples/plate.chladni --mode 14 --nodal-lines --style shaded --size 840x560 -o docs/images/mode.png
build/app/chladni plot resources/examples/rotor.chladni --analysis Campbell --chart campbell --size 840x560 -o docs/images/campbell.png
build/app/chladni plot resources/examples/earthquake.chladni --field acceleration --at 6.1 --size 840x560 -o docs/images/history.png

build/app/chladni &
sleep 3
xdotool key ctrl+n sleep 1
click 188 97
xdotool key Return sleep 1
fill 1160 212 '200 mm'
shoot tutorial-part
click 70 279
fill 1160 282 '1 mm'
click 392 246
shoot tutorial-edge
click 690 562
xdotool key Return sleep 1 key F5 sleep 2 key ctrl+space key --delay 200 ctrl+Next ctrl+Next
shoot tutorial-mode
kill $!
rm -rf "$XDG_STATE_HOME/chladni"

build/app/chladni script resources/templates/rotor.journal -o "$XDG_CONFIG_HOME/rotor.chladni"
build/app/chladni "$XDG_CONFIG_HOME/rotor.chladni" &
sleep 3
click 70 122
shoot rotor-editor
xdotool key F5 sleep 2 key ctrl+space
click 720 632
shoot rotor-campbell
kill $!
