# ble.sh replaces readline, and has hooks of its own: https://github.com/akinomyoga/ble.sh/wiki
# shellcheck shell=bash disable=SC2034,SC2154 # The parts of the script share variables.

function __yo_hook_ble {
  [[ -z ${__yo_in_ble-} ]] || return 0
  __yo_in_ble=1
  local index
  # If ble.sh came second, it has copied the macros on Enter, and cannot run them.
  for ((index = 0; index < ${#__yo_enter_was[@]}; index += 2)); do
    bind -m "${__yo_enter_was[index]}" "${__yo_enter_was[index + 1]}"
  done
  blehook PREEXEC+=__yo_preexec
  ble/function#advice before ble-edit/is-single-complete-line __yo_enter_ble
  ble/function#advice before ble/widget/default/accept-line __yo_enter_ble
}

function __yo_enter_ble {
  local __yo_text=$_ble_edit_str
  if [[ $__yo_text != "${__yo_loaded-}" ]] && __yo_quote; then
    __yo_loaded=$__yo_text
    ble-edit/content/reset-and-check-dirty "$__yo_text"
    _ble_edit_ind=${#__yo_text}
  fi
}

function __yo_arm_ble {
  __yo_hook_ble
  [[ $__yo_action == edit ]] || return 0
  ble-edit/content/reset-and-check-dirty "$__yo_command"
  _ble_edit_ind=${#__yo_command} __yo_action=''
}
