# shellcheck shell=bash
# Completion for Bash. The commands and their options come from the program's own help.
_chladni() {
    local word=${COMP_WORDS[COMP_CWORD]} choices=
    if [[ $word == -* && $COMP_CWORD -eq 1 ]]; then
        choices="--help --version"
    elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -nE 's/^ +(-., )?(--[a-z0-9-]+).*/\2/p')
    elif [[ $COMP_CWORD -eq 1 ]]; then
        choices=$("$1" --help | sed -nE 's/^  chladni ([a-z]+).*/\1/p')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _chladni chladni
