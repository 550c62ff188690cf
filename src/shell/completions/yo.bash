# Tab completion for yo in bash 3.2 or newer. In ~/.bashrc: eval "$(yo complete bash)"

_yo_complete() {
  local kind='' reply
  COMPREPLY=()
  {
    IFS= read -r kind
    # yo has quoted each reply, and cut it to the part of the word that readline replaces.
    while IFS= read -r reply; do
      COMPREPLY[${#COMPREPLY[@]}]=$reply
    done
  } <<<"$(command yo --tab-complete bash "${COMP_LINE:0:COMP_POINT}" "${2-}" 2>/dev/null </dev/null)"
  # bash 3.2 has no compopt, so there file names are offered whenever nothing else is.
  if [[ $kind == words ]] && type compopt >/dev/null 2>&1; then
    compopt +o default +o bashdefault 2>/dev/null
  fi
  return 0
}

complete -o default -o bashdefault -F _yo_complete yo yo-update
