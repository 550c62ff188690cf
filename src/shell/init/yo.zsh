# yo for zsh. Load it from ~/.zshrc with:  eval "$(yo init zsh)"

# A child shell may inherit the variable, but not the process id.
if [[ ${__yo_session-} != $$-* ]]; then typeset -g __yo_session="$$-${(%):-"%D{%s}"}"; fi

# Sets no options and few variables, because an accepted command runs in here.
function yo {
  local __yo_command=
  __yo_start "$@" || return
  [[ -n $__yo_command ]] || return 0
  set --
  # Ctrl-C ends this function along with the command.
  typeset -g __yo_last_line="$__yo_command" __yo_last_status=130
  if [[ -t 0 ]]; then eval " $__yo_command"; else eval " $__yo_command" </dev/tty; fi
  __yo_last_status=$?
  return $__yo_last_status
}

# Starts the executable, and puts a command that the user chose to run in $__yo_command.
function __yo_start {
  emulate -L zsh
  local file= action text code=0
  if [[ ${1-} != (config|switch) ]]; then typeset -g __yo_entered=; fi
  if [[ -o interactive && -o zle ]] && (( ! ZSH_SUBSHELL )) && ! zle; then
    file=${XDG_CACHE_HOME:-$HOME/.cache}/yo/shells/$__yo_session.command
    if [[ -s $file ]]; then : >|$file || file=; fi
  fi
  YO_SHELL=zsh YO_SESSION=$__yo_session YO_HANDOFF=$file YO_LAST_COMMAND=${${__yo_last_line-}[1,8000]} \
    YO_LAST_STATUS=${__yo_last_status-} command yo "$@" || code=$?
  [[ -s $file ]] || return code
  text=$(<$file)
  : >|$file
  (( code == 0 )) || return code
  action=${text%%$'\n'*} text=${text#*$'\n'}
  case $action in
    edit) print -rz -- $text ;;
    run) print -rs -- $text; __yo_command=$text ;;
  esac
}

# Whether $1 has yo where a command may stand. It reads no quotes, since a question's need not be in pairs.
function __yo_may_call {
  emulate -L zsh -o extendedglob
  local lead='(time|sudo|doas|command|env|exec|nice|nohup|timeout|noglob|nocorrect|then|else|do|!)'
  local before="(|([[:IDENT:]]##=*|[0-9]#[<>]*|$lead(|[[:blank:]]*))[[:blank:]])"
  [[ "$1 " == *yo[[:blank:]]* && "$1 " == (|*[\|\;\&\(\{])[[:blank:]]#${~before}yo[[:blank:]]* ]]
}

function __yo_preexec {
  emulate -L zsh
  typeset -g __yo_entered=${1:-${3-}}
  # In `yo hi | less` the function runs in a subshell, which cannot tell this one. $3 has the aliases expanded.
  [[ "${3-} " == *yo[[:blank:]]* ]] || return 0
  local word words=
  # Blanks out what is quoted, as in `git commit -m "a; yo b"`.
  for word in ${(z)3}; do
    if [[ $word == *[\'\"\\]* || $word == *\$\(* ]]; then word=${word//[^[:alnum:]=]/_}; fi
    words+=" $word"
  done
  if __yo_may_call ${words// yo (config|switch) / _ }; then __yo_entered=; fi
}

function __yo_precmd {
  local code=$?
  if [[ -n ${__yo_correct_all-} ]]; then setopt correctall; fi
  if [[ ${__yo_entered-} == *[^[:space:]]* ]]; then
    typeset -g __yo_last_line="$__yo_entered" __yo_last_status=$code
  fi
  typeset -g __yo_entered= __yo_quoted= __yo_correct_all=
  __yo_hook_line_finish
}

# Runs when a line is accepted, by whichever widget, so accept-line stays the user's.
function __yo_line_finish {
  [[ $CONTEXT == start && -z ${__yo_quoted-} ]] || return 0
  if ! __yo_may_call "$BUFFER"; then
    # preexec never sees a line with a syntax error.
    if [[ $BUFFER != \#* ]]; then typeset -g __yo_entered="$BUFFER"; fi
    return 0
  fi
  typeset -g __yo_quoted=yes
  # Until the next prompt, so that zsh does not offer to turn the words of a question into file names.
  if [[ -o correctall ]]; then unsetopt correctall; typeset -g __yo_correct_all=yes; fi
  local -a settings
  if [[ -o interactivecomments ]]; then settings+=(--setting=comments); fi
  __yo_quote "${settings[@]}"
}

function __yo_quote {
  emulate -L zsh
  local line name rest=${BUFFER#*yo[[:blank:]]}
  local -a aliased=(${(k)galiases}) programs=($^path/yo(N-*))
  aliased=(${${=rest}:*aliased})
  # zsh reads a word that starts with = as the path of a command.
  [[ " $rest" == *([^[:alnum:]\ _.,:/=+@%-]|\ [\ =])* || -n $aliased ]] || return 0
  (( $#programs )) || return 0
  for name in ${(k)galiases}; do argv+=("--setting=alias=$name"); done
  if line=$(command yo init zsh "$@" --quote="$BUFFER" 2>/dev/null </dev/null) && [[ -n $line ]]; then
    BUFFER=$line
    CURSOR=$#BUFFER
  else
    zle -I
    print -ru2 'yo: could not quote this line, so it was not run. Try: yo doctor'
    print -rz -- $BUFFER
    BUFFER=
  fi
}

# Goes ahead of the user's own zle-line-finish, since add-zle-hook-widget stops at the first hook that fails.
# It looks again at each prompt, because a plugin may define the widget at any time.
function __yo_hook_line_finish {
  emulate -L zsh
  zmodload -e zsh/zle || return 0
  local current=${widgets[zle-line-finish]-} hook
  [[ -z $current || $current != ${__yo_finish_widget-} ]] || return 0
  if [[ $current == user:azhw:zle-line-finish ]]; then
    local -a hooks first=(0:__yo_line_finish)
    zstyle -a zle-line-finish widgets hooks
    for hook in ${${(on)hooks}:#*:__yo_line_finish}; do first+=("$#first:${hook#<->:}"); done
    zle -N __yo_line_finish
    zstyle zle-line-finish widgets $first
  elif [[ -n $current ]]; then
    typeset -gi __yo_wrapped
    hook=__yo_finish_$(( ++__yo_wrapped ))
    zle -A zle-line-finish $hook-next
    functions[$hook]="__yo_line_finish; zle $hook-next -f nolast -- \"\$@\""
    zle -N zle-line-finish $hook
  else
    zle -N zle-line-finish __yo_line_finish
  fi
  typeset -g __yo_finish_widget=$widgets[zle-line-finish]
}

function __yo_cmd {
  emulate -L zsh
  [[ $BUFFER == *[^[:space:]]* ]] || return 0
  local line
  # Ctrl-C stops yo without dropping the line.
  trap : INT
  zle -I
  if line=$(YO_PICK=1 yo cmd -- "$BUFFER" </dev/null) && [[ -n $line ]]; then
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

# Waits for the first prompt, because the rest of .zshrc may run compinit.
function __yo_first_prompt {
  emulate -L zsh
  add-zsh-hook -d precmd __yo_first_prompt
  if (( $+functions[compdef] )); then
    (( ${+_comps[yo]} )) || compdef __yo_load_completions yo
  elif (( ! $+widgets[__yo_first_tab] )); then
    zle -A expand-or-complete __yo_first_tab
    zle -N expand-or-complete __yo_first_tab
  fi
}

function __yo_install {
  emulate -L zsh
  autoload -Uz add-zsh-hook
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
    # In vi mode, Alt-M cannot be told from Esc and then m. Only keys that the user chose are bound there.
    cmd_key=${YO_CMD_KEY-} explain_key=${YO_EXPLAIN_KEY-}
  done
}

if [[ -o interactive ]]; then __yo_install; fi
