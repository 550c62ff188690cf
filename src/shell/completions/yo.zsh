#compdef yo yo-update
# Tab completion for yo. Save it as _yo in a folder of $fpath, or put in ~/.zshrc: eval "$(yo complete zsh)"

_yo() {
  local -a lines described
  local line value
  lines=("${(@f)$(command yo --tab-complete zsh "${(@Q)words[1,CURRENT-1]}" "$compstate[quote]$PREFIX" 2>/dev/null </dev/null)}")
  # The first line is the kind of reply, and the start of the word that stays, such as --model=.
  [[ $lines[1] == *$'\t'?* ]] && compset -P "${(b)lines[1]#*$'\t'}"
  if [[ $lines[1] == files* ]]; then
    _files
    return
  fi
  for line in "${(@)lines[2,-1]}"; do
    value=${${${line%%$'\t'*}//\\/\\\\}//:/\\:}
    line=${line#*$'\t'}
    described+=("$value${line:+:${line//\\/\\\\}}")
  done
  _describe -t values yo described
}

if [[ ${zsh_eval_context[-1]} == loadautofunc ]]; then
  _yo "$@"
else
  (( ${+functions[compdef]} )) || { autoload -Uz compinit && compinit -i }
  compdef _yo yo yo-update
fi
