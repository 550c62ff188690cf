# Keys, and the quoting of questions.
# shellcheck shell=bash disable=SC2034,SC2154 # The parts of the script share variables.

# Only `bind -x` can read and change the line, and it clears the row first, with any output that had no final newline.
# A completion function runs without clearing. So Enter appends the mark below and completes it, which points readline's
# output at /dev/null. It then runs the `bind -x`, completes again to get the output back, and deletes the mark.
# The mark starts the command `%`, whatever the line left open: \''"\' ends either kind of quote, and opens none.
# (`complete -I` would need no mark, but it crashes bash 5.2 on a line that starts with a parenthesis.)
__yo_mark=" \\''\"\\'))}\\''\"\\';% "

# Each step is a sequence that no keyboard sends:
#   7700  the steps before Enter's own work   7705  __yo_enter                7710  quoted-insert
#   7701  what Enter did before               7706  the steps after 7705      7711  backward-delete-char
#   7702  what Ctrl-J did before              7707  read at the next prompt   7712  undo
#   7703  end-of-line                         7708  __yo_load                 7713  vi-append-eol
#   7704  complete                            7709  accept-line               7714  vi-movement-mode
function __yo_bind {
  local keymap
  for keymap in emacs vi-insert vi-command; do builtin bind -m "$keymap" "$@" 2>/dev/null; done
}

# Runs at each prompt. It takes over the caller's __yo_action, if it can put the command on the line.
function __yo_arm {
  __yo_unmute
  __yo_armed=1 __yo_loaded=''
  if [[ -n ${BLE_VERSION-} ]]; then
    __yo_arm_ble
    return 0
  fi
  [[ -o emacs || -o vi ]] || return 0
  local next=''
  if shopt -q progcomp; then
    complete -o nospace -F __yo_switch_output %
    __yo_bind "\"\\e[7700~\": \"$__yo_steps\""
    builtin bind -m vi-command "\"\\e[7700~\": \"\\e[7713~$__yo_steps\\e[7714~\""
  else
    __yo_bind '"\e[7700~": "\e[7705~"'
    # A row of spaces wraps only if the cursor is past the first column. The prompt then gets a row of its own.
    if [[ -t 2 ]]; then printf '%*s\r\e[K' "${COLUMNS:-80}" '' >&2; fi
  fi
  # Only a line accepted by Enter leaves 7707 waiting to be read.
  if [[ -n $__yo_action && -n ${__yo_entered-} ]]; then
    next='\e[7708~' __yo_loaded=$__yo_command
    if [[ $__yo_action == run ]]; then
      next+='\e[7700~\e[7709~'
      if [[ $- == *H* && $__yo_command == *[\!^]* ]]; then __yo_histexpand=1 && set +H; fi
    fi
    __yo_action=''
  fi
  __yo_bind "\"\\e[7707~\": \"$next\""
}

function __yo_load {
  # Before bash 5 the point counts bytes. One that is past the end is moved to the end.
  READLINE_LINE=$__yo_loaded READLINE_POINT=$((${#__yo_loaded} * 4))
}

function __yo_switch_output {
  local last_word=$_
  # One empty match changes nothing and rings no bell.
  COMPREPLY=('')
  if [[ -n ${__yo_stderr-} ]]; then
    __yo_unmute
  elif [[ $COMP_KEY == 126 ]]; then # Any key but the ~ of 7704 is a real Tab.
    exec {__yo_stderr}>&2 2>/dev/null
    # bash-preexec 0.5 would take the `bind -x` for the user's command.
    __yo_bp_mode=${__bp_preexec_interactive_mode-}
    [[ -z $__yo_bp_mode ]] || __bp_preexec_interactive_mode=''
  fi
  : "$last_word"
}

function __yo_unmute {
  [[ -n ${__yo_stderr-} ]] || return 0
  exec 2>&"$__yo_stderr" {__yo_stderr}>&-
  __yo_stderr=''
  [[ -z $__yo_bp_mode ]] || __bp_preexec_interactive_mode=$__yo_bp_mode
}

# Runs just before Enter does its usual work.
function __yo_enter {
  local __yo_commands __yo_entries __yo_text=${READLINE_LINE%"$__yo_mark"*} steps=''
  __yo_count_commands
  if [[ -z ${__yo_armed-} ]]; then
    if ((__yo_commands != ${__yo_prompt_commands:--9})); then
      # Either this is a command's own `read -e`, or an assignment has removed the hook from PROMPT_COMMAND.
      [[ ${PROMPT_COMMAND[*]-}${precmd_functions[*]-} != *__yo_* ]] || return 0
      __yo_hook_prompt ''
      __yo_prompt_commands=$__yo_commands
    elif __yo_is_continued; then
      __yo_bind '"\e[7700~": ""'
      return 0
    elif ! __yo_is_own "$__yo_entered"; then
      __yo_remember "$__yo_entered" 1
    fi
  fi
  if [[ $__yo_text != "${__yo_loaded-}" ]] && __yo_quote; then
    # Puts the typed line back unseen, so that undo has readline draw the quoted one.
    __yo_loaded=$READLINE_LINE READLINE_LINE=$__yo_text
    steps='\e[7708~\e[7704~\e[7712~'
  else
    steps=$__yo_unmark
  fi
  # If the completion was not called, nothing is hidden, and the line can simply be set.
  if [[ -z ${__yo_stderr-} ]]; then READLINE_LINE=$__yo_text steps=''; fi
  __yo_bind "\"\\e[7706~\": \"$steps\""
  __yo_armed='' __yo_entered=$__yo_text steps=''
  # Continuation lines and `read -e` get a plain Enter, until the prompt hook runs. It will not run after "event not
  # found", and a line that reads settings may remove it.
  if [[ $- == *H* && ($__yo_text == *\![!\ =\(]* || $__yo_text == ^*) ]]; then steps='\e[7705~'; fi
  case $__yo_text in *PROMPT_COMMAND* | source\ * | .\ * | eval\ *) steps='\e[7705~' ;; esac
  __yo_bind "\"\\e[7700~\": \"$steps\"" '"\e[7707~": ""'
}

# Tells a continuation line from a new line after "event not found", which leaves no entry in history.
function __yo_is_continued {
  [[ $__yo_entered == *[\!^]* ]] || return 0
  __yo_count
  [[ $__yo_entries != "$__yo_prompt_entries" && $__yo_entered != *:p* ]]
}

# Quotes the question in the caller's __yo_text, and succeeds if that changed it.
function __yo_quote {
  local pattern='*[[:space:]|;&(]yo[[:space:]]' before=" $__yo_text"
  [[ $before == ${pattern}* ]] || return 1
  if __yo_is_own "$__yo_text"; then __yo_read_entry; fi
  [[ $before == ${pattern}*[![:alnum:]\ _.,:/=+@%-]* || $before == ${pattern}*'  '* || $before == *yo'  '* ]] || return 1
  # In `echo yo "a?"` it is only an argument.
  before=${before%yo[[:space:]]*}
  local first=${before#"${before%%[![:space:]]*}"}
  case ${first%%[[:space:]]*} in
    '' | yo | time | sudo | doas | command | env | exec | nice | nohup | timeout | if | while | until) ;;
    *) [[ $before == *[\|\;\&\(\{\!=\<\>$'\n']* ]] || return 1 ;;
  esac
  type -P yo >/dev/null || return 1
  local line
  if ! line=$(command yo init bash --setting=comments --quote="$__yo_text" 2>/dev/null </dev/null) || [[ -z $line ]]; then
    printf -v line '__yo_not_run %q' "$__yo_text"
  fi
  [[ $line != "$__yo_text" ]] && __yo_text=$line
}

function __yo_not_run {
  printf 'yo: could not quote this line, so it was not run. Try "yo doctor".\n%s\n' "$1" >&2
  __yo_own=yo
  return 1
}

# Calls a function in such a way that Ctrl-C stops yo without dropping the line.
function __yo_key {
  [[ $READLINE_LINE == *[![:space:]]* ]] || return 0
  local previous __yo_in_key=1 __yo_own
  previous=$(trap -p INT)
  trap : INT
  "$1" </dev/null || :
  eval "${previous:-trap - INT}"
}

function __yo_cmd {
  local __yo_loaded
  __yo_loaded=$(YO_PICK=1 yo cmd -- "$READLINE_LINE") && [[ -n $__yo_loaded ]] && __yo_load
}

function __yo_explain {
  yo explain -- "$READLINE_LINE"
}

# Puts 7700 in front of whatever Enter and Ctrl-J do, and 7707 after it.
function __yo_wrap_enter {
  local keymap=$1 bindings key action number=7701
  bindings=$'\n'$(bind -m "$keymap" -p && bind -m "$keymap" -s)
  [[ $bindings != *'\e[7700~\e'* ]] || return 0
  for key in '\C-m' '\C-j'; do
    [[ $bindings == *$'\n'"\"$key\": "* ]] || continue
    action=${bindings#*$'\n'"\"$key\": "}
    action=${action%%$'\n'*}
    __yo_enter_was+=("$keymap" "\"$key\": $action")
    bind -m "$keymap" "\"\\e[$number~\": $action" "\"$key\": \"\\e[7700~\\e[$number~\\e[7707~\""
    # A macro that ends in Ctrl-J would pass through twice.
    [[ $action != *'\C-j'* ]] || break
    number=7702
  done
}

function __yo_load_completions {
  complete -r yo
  eval "$(command yo complete bash)"
  # 124 has bash try again, with the completion just loaded.
  return 124
}

# Takes the DEBUG trap, which a function cannot see.
function __yo_install {
  __yo_version=$((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1]))
  [[ -n ${__yo_enter_was+set} ]] || __yo_enter_was=()
  __yo_hook_prompt "$1"
  [[ ${preexec_functions[*]-} == *__yo_preexec* ]] || preexec_functions+=(__yo_preexec)

  [[ -o emacs || -o vi ]] || return 0
  if ((__yo_version < 401)); then
    eval "$(command yo complete bash)"
  elif ! complete -p yo >/dev/null 2>&1; then
    complete -F __yo_load_completions yo
  fi

  # READLINE_LINE came in 4.0, but long key sequences and ${name@P} need 4.4. A dumb terminal would show each line twice.
  [[ $__yo_version -ge 404 && ${TERM:-dumb} != dumb ]] || return 0
  __yo_watching=1
  local index keymap cmd_key=${YO_CMD_KEY-'\em'} explain_key=${YO_EXPLAIN_KEY-'\e;'}
  # Passing "$_" as the last argument is what keeps it.
  for keymap in emacs vi-insert vi-command; do
    [[ -n ${BLE_VERSION-} ]] || __yo_wrap_enter "$keymap"
    [[ -z $cmd_key ]] || bind -m "$keymap" -x "\"$cmd_key\": __yo_key __yo_cmd \"\$_\""
    [[ -z $explain_key ]] || bind -m "$keymap" -x "\"$explain_key\": __yo_key __yo_explain \"\$_\""
    # In vi mode, Alt-M cannot be told from Esc and then m. Only keys that the user chose are bound there.
    cmd_key=${YO_CMD_KEY-} explain_key=${YO_EXPLAIN_KEY-}
  done
  if [[ -n ${BLE_VERSION-} ]]; then
    __yo_hook_ble
    return 0
  fi
  __yo_steps='\e[7703~' __yo_unmark='\e[7704~'
  for ((index = 0; index < ${#__yo_mark}; index++)); do
    printf -v __yo_steps '%s\\e[7710~\\%03o' "$__yo_steps" "'${__yo_mark:index:1}"
    __yo_unmark+='\e[7711~'
  done
  __yo_steps+='\e[7704~\e[7705~\e[7706~'
  __yo_bind '"\e[7700~": "\e[7705~"' '"\e[7703~": end-of-line' '"\e[7704~": complete' '"\e[7706~": ""' \
    '"\e[7707~": ""' '"\e[7709~": accept-line' '"\e[7710~": quoted-insert' '"\e[7711~": backward-delete-char' \
    '"\e[7712~": undo' '"\e[7713~": vi-append-eol' '"\e[7714~": vi-movement-mode'
  # shellcheck disable=SC2016
  __yo_bind -x '"\e[7705~": __yo_enter "$_"' && __yo_bind -x '"\e[7708~": __yo_load "$_"'
}

case $- in *i*) __yo_install "$(trap -p DEBUG)" ;; esac
