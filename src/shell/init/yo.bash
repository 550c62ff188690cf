# yo for bash. Load it from ~/.bashrc with:  eval "$(yo init bash)"
# shellcheck shell=bash
# bash 3.2 must be able to read all of this file. What it cannot run is guarded by version.

function yo {
  local __yo_line='' __yo_status=''
  case $- in *i*) __yo_recall ;; esac
  # Also notices a `yo fix` behind an alias.
  if [[ ${1-} == fix ]]; then __yo_fixed=1; fi
  YO_SHELL=bash YO_LAST_COMMAND=${__yo_line:0:8000} YO_LAST_STATUS=$__yo_status command yo "$@"
}

function __yo_is_fix {
  local pattern='(^|[|;&(])[[:space:]]*([[:alnum:]_]+=[^ ]* +)*yo( +-[^ ]+( +[^- ][^ ]*)?)* +fix([[:space:]]|$)'
  # The first test spares the user's BASH_REMATCH on other lines.
  [[ $1 == *yo*fix* && $1 =~ $pattern ]]
}

# Sets the caller's __yo_line and __yo_status, unless the last command is not known for sure.
function __yo_recall {
  if [[ -z ${__yo_watching-} ]]; then
    __yo_recall_from_history
    return 0
  fi
  local __yo_commands __yo_entries
  __yo_count
  if ((__yo_commands <= ${__yo_prompt_commands:--9} + 1)); then
    __yo_line=${__yo_last_line-} __yo_status=${__yo_last_status-}
  fi
}

# Where the line cannot be read at Enter, history serves, if it is sure to hold each line of this shell and no others.
function __yo_recall_from_history {
  [[ -o history && -z ${HISTCONTROL-}${HISTIGNORE-} && ${PROMPT_COMMAND[*]-} != *history* ]] || return 0
  local back entry later='' status=${__yo_prompt_status-}
  for back in 1 2 3 4 5 6; do
    entry=$(HISTTIMEFORMAT='' builtin history "$back")
    [[ $entry != "$later" ]] || return 0
    __yo_line=${entry%"$later"} later=$entry
    __yo_line=${__yo_line#*[0-9][ *] }
    __yo_line=${__yo_line%$'\n'}
    if ((back > 1)); then
      if ! __yo_is_fix "$__yo_line"; then
        __yo_status=$status
        return 0
      fi
      status=''
    fi
    __yo_line=''
  done
}

# Sets the caller's counts of the commands run and of the entries in history.
function __yo_count {
  # shellcheck disable=SC2034 # Read inside the eval, which hides @P from older versions.
  local commands='\#' entries='\!'
  eval '__yo_commands=${commands@P} __yo_entries=${entries@P}'
}

function __yo_prompt {
  __yo_prompt_status=$?
  if [[ -n ${__yo_watching-} ]]; then __yo_record; fi
  return "$__yo_prompt_status"
}

function __yo_record {
  local __yo_commands __yo_entries line=${__yo_entered-}
  __yo_count
  if ((__yo_commands == ${__yo_prompt_commands:--9})); then
    # Nothing ran. A line that was a syntax error still counts; one that was empty or given up does not.
    if [[ $__yo_prompt_status != 2 || $line != *[![:space:]]* || $line == '#'* ]]; then __yo_fixed=1; fi
  elif [[ $line == *'!'* || $line == '^'* ]] && ((__yo_entries == ${__yo_entered_entries:--9} + 1)); then
    # Only history knows what `sudo !!` became.
    line=$(HISTTIMEFORMAT='' builtin history 1)
    line=${line#*[0-9][ *] }
  fi
  if [[ -z ${__yo_fixed-} ]] && ! __yo_is_fix "$line"; then
    __yo_last_line=$line __yo_last_status=${line:+$__yo_prompt_status}
  fi
  __yo_prompt_commands=$__yo_commands __yo_entered='' __yo_fixed=''
}

# Runs just before Enter does its usual work.
function __yo_enter {
  local __yo_commands __yo_entries
  __yo_count
  # Otherwise this is a command's own `read -e`.
  ((__yo_commands == ${__yo_prompt_commands:--9})) || return 0
  if [[ -z ${__yo_entered-} && $READLINE_LINE == *yo\ *[\'\"\`\(\)*?[]* ]]; then __yo_quote; fi
  __yo_entered=${__yo_entered:+$__yo_entered$'\n'}$READLINE_LINE __yo_entered_entries=$__yo_entries
}

function __yo_quote {
  local line settings=(--setting=comments)
  [[ " $READLINE_LINE" == *[\ \|\;\&]yo\ * ]] || return 0
  if shopt -q failglob; then settings+=(--setting=nomatch); fi
  if shopt -q extglob; then settings+=(--setting=extglob); fi
  if line=$(command yo init bash "${settings[@]}" --quote="$READLINE_LINE" 2>/dev/null </dev/null) && [[ -n $line ]]; then
    READLINE_LINE=$line
  fi
}

# Calls a function in such a way that Ctrl-C stops yo without dropping the line.
function __yo_key {
  [[ $READLINE_LINE == *[![:space:]]* ]] || return 0
  local previous
  previous=$(trap -p INT)
  trap : INT
  "$1" </dev/null || :
  eval "${previous:-trap - INT}"
}

function __yo_cmd {
  local line
  line=$(yo cmd -- "$READLINE_LINE") && [[ -n $line ]] || return 0
  # Before bash 5 the point counts bytes. One that is past the end is moved to the end.
  READLINE_LINE=$line READLINE_POINT=$((${#line} * 4))
}

function __yo_explain {
  yo explain -- "$READLINE_LINE"
}

# Puts __yo_enter in front of whatever Enter and Ctrl-J do, by way of sequences that no keyboard sends.
function __yo_wrap_enter {
  local keymap=$1 bindings key action number=7701
  bindings=$'\n'$(bind -m "$keymap" -p && bind -m "$keymap" -s)
  [[ $bindings != *'\e[7700~\e'* ]] || return 0
  bind -m "$keymap" -x "\"\\e[7700~\": __yo_enter \"\$_\""
  for key in '\C-m' '\C-j'; do
    [[ $bindings == *$'\n'"\"$key\": "* ]] || continue
    action=${bindings#*$'\n'"\"$key\": "}
    action=${action%%$'\n'*}
    bind -m "$keymap" "\"\\e[$number~\": $action"
    bind -m "$keymap" "\"$key\": \"\\e[7700~\\e[$number~\""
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

function __yo_install {
  local version=$((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1])) keymap
  local cmd_key=${YO_CMD_KEY-'\em'} explain_key=${YO_EXPLAIN_KEY-'\e;'}

  if [[ ${PROMPT_COMMAND[*]-} != *__yo_prompt* ]]; then
    if ((version >= 501)); then
      # Each element starts with the command's own $?, $_ and PIPESTATUS. The first is left for plain assignments.
      PROMPT_COMMAND[0]=${PROMPT_COMMAND[0]-}
      PROMPT_COMMAND+=('__yo_prompt && :')
    else
      PROMPT_COMMAND[0]='__yo_prompt "$_"'${PROMPT_COMMAND[0]:+$'\n'}${PROMPT_COMMAND[0]-}
    fi
  fi

  [[ -o emacs || -o vi ]] || return 0
  if ((version < 401)); then
    eval "$(command yo complete bash)"
  elif ! complete -p yo >/dev/null 2>&1; then
    complete -F __yo_load_completions yo
  fi

  # READLINE_LINE came in 4.0, but long key sequences and ${name@P} need 4.4. A dumb terminal would show each line twice.
  [[ $version -ge 404 && ${TERM:-dumb} != dumb ]] || return 0
  __yo_watching=1
  # Passing "$_" as the last argument is what keeps it.
  for keymap in emacs vi-insert vi-command; do
    __yo_wrap_enter "$keymap"
    [[ -z $cmd_key ]] || bind -m "$keymap" -x "\"$cmd_key\": __yo_key __yo_cmd \"\$_\""
    [[ -z $explain_key ]] || bind -m "$keymap" -x "\"$explain_key\": __yo_key __yo_explain \"\$_\""
  done
}

case $- in *i*) __yo_install ;; esac
