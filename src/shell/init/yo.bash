# yo for bash. Load it from ~/.bashrc with:  eval "$(yo init bash)"
# shellcheck shell=bash disable=SC2034,SC2154 # The parts of the script share variables.
# bash 3.2 must be able to read all of this script. What it cannot run is guarded by version.

# Kept when the script is loaded again. A child shell has another $$, even if `set -a` exported this.
[[ ${__yo_session-} == "$$"-* ]] || __yo_session=$$-$RANDOM-$RANDOM

function yo {
  local __yo_line='' __yo_status='' __yo_file='' __yo_code=0 __yo_action __yo_command
  if [[ $- == *i* ]]; then
    __yo_recall
    __yo_own=${1:-yo}
    if [[ -z ${__yo_in_key-} ]]; then __yo_file=${__yo_handoff-}; fi
  fi
  if [[ -z $__yo_file ]]; then
    YO_SHELL=bash YO_SESSION=$__yo_session YO_LAST_COMMAND=${__yo_line:0:8000} YO_LAST_STATUS=$__yo_status \
      command yo "$@"
    return
  fi
  if [[ -s $__yo_file ]]; then : >|"$__yo_file"; fi
  YO_SHELL=bash YO_SESSION=$__yo_session YO_LAST_COMMAND=${__yo_line:0:8000} YO_LAST_STATUS=$__yo_status \
    YO_HANDOFF=$__yo_file command yo "$@" || __yo_code=$?
  if ((__yo_code != 0)); then
    if [[ -s $__yo_file ]]; then : >|"$__yo_file"; fi
    return "$__yo_code"
  fi
  # A subshell cannot change the user's shell, so it leaves the file for the next prompt.
  ((BASH_SUBSHELL == 0)) && __yo_take || return 0
  if [[ $__yo_action == edit ]]; then
    __yo_to_edit=$__yo_command
    return 0
  fi
  __yo_ran=$__yo_command
  set --
  if [[ -t 0 ]]; then eval -- "$__yo_command"; else eval -- "$__yo_command" </dev/tty; fi
}

# Moves the command that the user accepted into the caller's __yo_action and __yo_command.
function __yo_take {
  [[ -s $__yo_handoff && -O $__yo_handoff ]] || return 1
  __yo_action='' __yo_command=''
  { IFS= read -r __yo_action && IFS= read -rd '' __yo_command; } <"$__yo_handoff" || :
  : >|"$__yo_handoff" || return 1
  __yo_command=${__yo_command%$'\n'}
  [[ -n $__yo_command && ($__yo_action == run || $__yo_action == edit) ]]
}

# Sets the caller's __yo_line and __yo_status, unless the last command is not known for sure.
function __yo_recall {
  if [[ -z ${__yo_watching-} ]]; then
    __yo_recall_from_history
    return 0
  fi
  local __yo_commands
  __yo_count_commands
  if [[ -n ${BLE_ATTACHED-} ]] || ((__yo_commands <= ${__yo_prompt_commands:--9} + 1)); then
    __yo_read_entry
    __yo_line=${__yo_last_line-}
    __yo_status=${__yo_line:+${__yo_last_status-}}
  fi
}

# Reading history takes a subshell, so the prompt notes only the entry's number, and it is read when yo is used.
function __yo_read_entry {
  [[ -n ${__yo_last_entry-} ]] || return 0
  local __yo_commands __yo_entries entry later='' number=$__yo_last_entry
  __yo_last_entry=''
  __yo_count_commands
  __yo_entries=$(__yo_count && echo "$__yo_entries")
  # These two give entries new numbers.
  if [[ ${HISTCONTROL-} == *erasedups* || ${PROMPT_COMMAND[*]-} == *'history -c'* ]]; then
    ((__yo_entries == number + 1 && __yo_commands == __yo_prompt_commands)) || return 0
  fi
  ((__yo_entries > number)) || return 0
  entry=$(HISTTIMEFORMAT='' builtin history $((__yo_entries - number + 1)))
  printf -v later '\n%5d' "$number"
  entry=$'\n'$entry
  [[ $entry == *"$later"[\ \*]\ * ]] || return 0
  entry=${entry#*"$later"[ *] }
  printf -v later '\n%5d' $((number + 1))
  entry=${entry%%"$later"[ *] *}
  # An entry that does not start as the line did has come from another shell.
  [[ $entry == "${__yo_last_line%%[\\!^]*}"* ]] || return 0
  if __yo_is_own "$entry"; then
    __yo_last_line=${__yo_older_line-} __yo_last_status=${__yo_older_status-}
  else
    __yo_last_line=$entry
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
      if ! __yo_is_own "$__yo_line"; then
        __yo_status=$status
        return 0
      fi
      status=''
    fi
    __yo_line=''
  done
}

# Whether yo is one of a line's commands, by name or by alias. Patterns, unlike =~, spare the user's BASH_REMATCH.
function __yo_is_own {
  local rest=${1:0:2000} word depth=${2:-0}
  while :; do
    rest=${rest#"${rest%%[![:space:]]*}"}
    word=${rest%%[[:space:]|;&()]*}
    case $word in
      yo) [[ $rest != yo\ config\ * && $rest != yo\ switch\ * ]] && return 0 ;;
      [[:alpha:]_]*=* | time | command | env | if | then | else | do)
        rest=${rest#"$word"}
        continue
        ;;
      '' | *[![:alnum:]_.?,-]*) ;;
      *)
        if ((BASH_VERSINFO[0] > 3 && depth < 3)) && [[ -n ${BASH_ALIASES[$word]-} ]]; then
          __yo_is_own "${BASH_ALIASES[$word]}" $((depth + 1)) && return 0
        fi
        ;;
    esac
    # On to the next operator that is not quoted.
    while :; do
      rest=${rest#"${rest%%[|;&(\'\"\\]*}"}
      case $rest in
        '') return 1 ;;
        \\*) rest=${rest:2} ;;
        [\'\"]*)
          word=${rest:0:1} rest=${rest:1}
          rest=${rest#*"$word"}
          ;;
        *) break ;;
      esac
    done
    rest=${rest:1}
  done
}

# Sets the caller's count of the commands run.
function __yo_count_commands {
  local commands='\#'
  # The eval hides @P from older versions.
  eval '__yo_commands=${commands@P}'
}

# Also sets the number that the next entry in history will get. Asking for it makes readline lose its place in history.
function __yo_count {
  local entries='\!'
  __yo_count_commands
  eval '__yo_entries=${entries@P}'
  # Here \! is the newest entry, but also 1 when there is none. Before bash 5.1 it is always 1 in a hook.
  if ((__yo_entries > 1 || ${HISTCMD-1} > 1)); then __yo_entries=$((__yo_entries + 1)); fi
}

function __yo_prompt {
  __yo_prompt_status=${1:-$?}
  local __yo_action='' __yo_command=''
  __yo_handoff=${XDG_CACHE_HOME:-${HOME-}/.cache}/yo/shells/$__yo_session.command
  if [[ -n ${__yo_histexpand-} ]]; then set -H; fi
  if [[ -n ${__yo_to_edit-} ]]; then __yo_action=edit __yo_command=$__yo_to_edit; else __yo_take || __yo_action=''; fi
  __yo_to_edit='' __yo_histexpand=''
  if [[ -n ${__yo_watching-} ]]; then __yo_arm; fi
  case $__yo_action in
    run)
      __yo_ran=$__yo_command __yo_prompt_status=0
      eval -- "$__yo_command" || __yo_prompt_status=$?
      ;;
    edit)
      builtin history -s -- "$__yo_command"
      echo 'yo: press Up to edit the command.' >&2
      ;;
  esac
  if [[ -n ${__yo_ran-} && -o history ]]; then
    if [[ -n ${BLE_VERSION-} ]]; then ble/history/add "$__yo_ran"; else builtin history -s -- "$__yo_ran"; fi
  fi
  if [[ -n ${__yo_watching-} ]]; then __yo_record; fi
  __yo_ran=''
  return "$__yo_prompt_status"
}

function __yo_precmd { __yo_prompt "$?"; }

# bash-preexec, atuin and ble.sh announce each line that they see run.
function __yo_preexec { __yo_announced=${1-}; }

function __yo_remember {
  __yo_older_line=${__yo_last_line-} __yo_older_status=${__yo_last_status-}
  if [[ -n ${__yo_last_entry-} ]]; then __yo_older_line=''; fi
  __yo_last_line=$1 __yo_last_status=$2 __yo_last_entry=${3-}
}

function __yo_record {
  local __yo_commands __yo_entries line=${__yo_entered:-${__yo_announced-}} entry=''
  __yo_count
  local ran=$((__yo_commands != ${__yo_prompt_commands:-__yo_commands}))
  # bash-preexec 0.5 announces the previous line when a picker opens, so a new entry in history counts for more.
  if ((ran && __yo_entries > __yo_prompt_entries)) && [[ -z ${BLE_VERSION-} ]]; then line=${__yo_entered-}; fi
  if [[ -n ${__yo_ran-} ]]; then
    __yo_remember "$__yo_ran" "$__yo_prompt_status"
  elif [[ -n ${__yo_own-} && $__yo_own != config && $__yo_own != switch ]] || __yo_is_own "$line"; then
    :
  elif [[ -z ${__yo_entered-} && -n $line ]]; then
    __yo_remember "$line" "$__yo_prompt_status"
  elif ((ran)); then
    # Only history knows the rest of a long command, what `sudo !!` became, and a line that a picker accepted.
    if ((__yo_entries > __yo_prompt_entries)); then
      entry=$__yo_prompt_entries
    elif [[ -z $line && $__yo_entries != 1 && -z ${HISTIGNORE-} && ${HISTCONTROL-} != *ignore[sb]* ]]; then
      entry=$((__yo_entries - 1))
    fi
    __yo_remember "$line" "$__yo_prompt_status" "$entry"
  elif [[ $__yo_prompt_status == 2 && $line == *[![:space:]]* && $line != '#'* ]]; then
    # A syntax error counts, though nothing ran.
    __yo_remember "$line" 2
  fi
  __yo_prompt_commands=$__yo_commands __yo_prompt_entries=$__yo_entries
  __yo_entered='' __yo_announced='' __yo_own=''
}

# PROMPT_COMMAND stays a string, as an array is not exported. In a child shell without yo, what is added does nothing.
# shellcheck disable=SC2016,SC2178,SC2128,SC2179
function __yo_hook_prompt {
  __yo_hook=__yo_prompt
  if [[ -n ${bash_preexec_imported-}${__bp_imported-} ]]; then
    [[ ${PROMPT_COMMAND[*]-}${precmd_functions[*]-} == *__yo_* ]] || precmd_functions+=(__yo_precmd)
  elif [[ ${PROMPT_COMMAND[*]-} == *__yo_* ]]; then
    :
  elif [[ -z ${1-} ]]; then
    # Inside a case, the user's commands still get the line's $? and PIPESTATUS.
    PROMPT_COMMAND='case $((__yo_exit = $?)) in *)'$'\n'${PROMPT_COMMAND-}$'\n'';; esac; ${__yo_hook-:} $__yo_exit || :'
  elif ((__yo_version >= 501)) && [[ -n ${PROMPT_COMMAND-} && $(declare -p PROMPT_COMMAND) != 'declare -x'* ]]; then
    # A DEBUG trap takes whatever follows the user's commands for the next line, so yo goes first.
    PROMPT_COMMAND=('__yo_prompt && :' "${PROMPT_COMMAND[@]}")
  else
    PROMPT_COMMAND='eval "${__yo_hook-(exit $?)}"'${PROMPT_COMMAND:+$'\n'}${PROMPT_COMMAND-}
  fi
}
