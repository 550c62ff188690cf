# yo for zsh. Load it from ~/.zshrc with:  eval "$(yo init zsh)"

function yo {
  emulate -L zsh
  # Also notices a `yo fix` behind an alias.
  if [[ ${1-} == fix ]]; then typeset -g __yo_entered=; fi
  YO_SHELL=zsh YO_LAST_COMMAND=${${__yo_last_line-}[1,8000]} YO_LAST_STATUS=${__yo_last_status-} command yo "$@"
}

function __yo_preexec {
  typeset -g __yo_entered="${1:-${3-}}"
}

function __yo_precmd {
  local code=$?
  emulate -L zsh
  local line=${__yo_entered-} MATCH MBEGIN MEND match mbegin mend
  local fix='(^|[|;&(])[[:space:]]*([[:alnum:]_]+=[^ ]* +)*yo( +-[^ ]+( +[^- ][^ ]*)?)* +fix([[:space:]]|$)'
  if [[ $line == *[^[:space:]]* ]] && ! [[ $line == *yo*fix* && $line =~ $fix ]]; then
    typeset -g __yo_last_line=$line __yo_last_status=$code
  fi
  typeset -g __yo_entered=
}

# Runs when a line is accepted, by whichever widget, so accept-line stays the user's.
function __yo_line_finish {
  local -a settings
  if [[ -o nomatch && -o glob && ! -o nullglob ]]; then settings+=(--setting=nomatch); fi
  if [[ -o interactivecomments ]]; then settings+=(--setting=comments); fi
  emulate -L zsh
  [[ $CONTEXT == start ]] || return 0
  if [[ " $BUFFER" == *[\ \|\;\&]yo\ *[\'\"\`\(\)\*\?\[]* ]]; then
    local line name
    for name in ${(k)galiases}; do settings+=("--setting=alias=$name"); done
    if line=$(command yo init zsh $settings --quote="$BUFFER" 2>/dev/null </dev/null) && [[ -n $line ]]; then
      BUFFER=$line
      CURSOR=$#BUFFER
    fi
  fi
  # preexec never sees a line with a syntax error.
  if [[ $BUFFER != \#* ]]; then typeset -g __yo_entered=$BUFFER; fi
}

function __yo_cmd {
  emulate -L zsh
  [[ $BUFFER == *[^[:space:]]* ]] || return 0
  local line
  # Ctrl-C stops yo without dropping the line.
  trap : INT
  zle -I
  if line=$(yo cmd -- "$BUFFER" </dev/null) && [[ -n $line ]]; then
    BUFFER=$line
    CURSOR=$#BUFFER
  fi
}

function __yo_explain {
  emulate -L zsh
  [[ $BUFFER == *[^[:space:]]* ]] || return 0
  trap : INT
  zle -I
  yo explain -- "$BUFFER" </dev/null || :
}

function __yo_load_completions {
  eval "$(command yo complete zsh)"
  [[ ${_comps[yo]-} != __yo_load_completions ]] && "${_comps[yo]}" "$@"
}

# Without compinit there is nowhere to register, so the first Tab on a yo line starts the completion system.
function __yo_first_tab {
  if [[ " $LBUFFER" != *[\ \|\;\&]yo\ * ]]; then
    zle __yo_first_tab
    return
  fi
  zle -A __yo_first_tab expand-or-complete
  eval "$(command yo complete zsh)"
  zle expand-or-complete
}

# Waits for the first prompt, because the rest of .zshrc may run compinit or define zle-line-finish.
function __yo_first_prompt {
  emulate -L zsh
  add-zsh-hook -d precmd __yo_first_prompt
  add-zle-hook-widget line-finish __yo_line_finish
  if (( $+functions[compdef] )); then
    (( ${+_comps[yo]} )) || compdef __yo_load_completions yo
  elif (( ! $+widgets[__yo_first_tab] )); then
    zle -A expand-or-complete __yo_first_tab
    zle -N expand-or-complete __yo_first_tab
  fi
}

function __yo_install {
  emulate -L zsh
  autoload -Uz add-zsh-hook add-zle-hook-widget
  add-zsh-hook preexec __yo_preexec
  add-zsh-hook precmd __yo_precmd
  zmodload zsh/zle 2>/dev/null || return 0
  add-zsh-hook precmd __yo_first_prompt
  zle -N yo-cmd __yo_cmd
  zle -N yo-explain __yo_explain
  local keymap cmd_key=${YO_CMD_KEY-'\em'} explain_key=${YO_EXPLAIN_KEY-'\e;'}
  for keymap in emacs viins vicmd; do
    [[ -z $cmd_key ]] || bindkey -M $keymap -- $cmd_key yo-cmd
    [[ -z $explain_key ]] || bindkey -M $keymap -- $explain_key yo-explain
  done
}

if [[ -o interactive ]]; then __yo_install; fi
