# yo for fish. Load it from ~/.config/fish/config.fish with:  yo init fish | source

string match -q -- "$fish_pid-*" "$__yo_session"; or set -g __yo_session $fish_pid-(random 100000000 999999999)

function __yo_is_fish_3
    string match -q '3.*' $version
end

# Has no scope of its own, so that what an accepted command sets will last.
function yo --no-scope-shadowing --description 'Ask anything from your terminal'
    __yo_start $argv; or return
    set -q __yo_run_now; or return 0
    set -g __yo_last_line $__yo_run_now
    set -g __yo_last_status 130
    set -e __yo_run_now
    __yo_is_fish_3; or builtin history append -- $__yo_last_line
    if isatty stdin
        eval $__yo_last_line
    else
        eval $__yo_last_line </dev/tty
    end
    set -g __yo_last_status $status
    return $__yo_last_status
end

# Whether the entered line is one pipeline that ends in yo, or in an alias.
function __yo_ends_line
    set -l bare (string replace -ar '\\\\.|\'[^\']*\'|"[^"]*"' '' -- $__yo_entered | string join ';')
    string match -qr ';|&&|\|\|' -- $bare; and return 1
    set -l name (string replace -r '^(?:.*\|)?\s*(\S*).*' '$1' -- $bare)
    test "$name" = yo; or functions --details --verbose -- $name | string match -q 'alias *'
end

# Starts the executable, and takes over a command that the user accepted.
function __yo_start
    contains -- "$argv[1]" config switch; or set -g __yo_called
    set -l file
    if set -q __yo_entered; and not status is-command-substitution
        set file $HOME/.cache
        test -n "$XDG_CACHE_HOME"; and set file $XDG_CACHE_HOME
        set file $file/yo/shells/$__yo_session.command
        test -s $file; and true >$file
    end
    set -l last (string sub -l 8000 -- "$__yo_last_line" | string collect)
    YO_SHELL=fish YO_SESSION=$__yo_session YO_HANDOFF="$file" YO_LAST_COMMAND="$last" \
        YO_LAST_STATUS="$__yo_last_status" command yo $argv
    set -l code $status
    test -s "$file"; or return $code
    read --null --local text <$file
    true >$file
    test $code = 0; or return $code
    set -l lines (string split \n -- $text)
    set -l accepted (string join \n -- $lines[2..] | string collect)
    # fish 3 cannot add to history, so there the next prompt enters the command, unless more of this line waits for it.
    if test "$lines[1]" = run; and not begin; __yo_is_fish_3; and __yo_ends_line; end
        set -g __yo_run_now $accepted
    else if contains -- "$lines[1]" run edit
        set -g __yo_next $lines[1] $accepted
    end
    return 0
end

if status is-interactive
    function __yo_preexec --on-event fish_preexec
        set -g __yo_entered $argv[1]
        set -e __yo_called
    end

    function __yo_record --on-event fish_postexec
        set -l code $status
        if not set -q __yo_called; and string match -qr '\S' -- $argv[1]
            set -g __yo_last_line $argv[1]
            set -g __yo_last_status $code
        end
        set -e __yo_entered
        # fish 3 forgets a line that is set during the fish_prompt event, and fish 4 would draw one set now too early.
        __yo_is_fish_3; and __yo_fill_prompt
    end

    function __yo_fill_prompt --on-event fish_prompt
        set -q __yo_next[2]; or return
        commandline --replace -- $__yo_next[2]
        test $__yo_next[1] = run; and commandline --function execute
        set -e __yo_next
    end

    # Fails if the line must not run.
    function __yo_quote
        commandline --paging-mode; and return 0
        set -l line (commandline | string collect)
        # yo where a command may stand, and then something that fish would not pass on as it is.
        set -l lead '\w+=.*|(time|sudo|doas|command|env|exec|nice|nohup|timeout|not|and|or|!)(\s.*)?'
        set -l call '(^|[|;&({])\s*(('$lead')\s)?yo(?=\s).*([^\p{L}\p{N} _.,:/=+@%-]|  |%self)'
        string match -qr $call -- "$line"; and command -q yo; or return 0
        if set -l quoted (command yo init fish --setting=comments --quote=$line 2>/dev/null </dev/null)
            and set quoted (string join \n -- $quoted | string collect)
            test "x$quoted" = "x$line"; or commandline --replace -- $quoted
            return 0
        end
        __yo_leave_line
        echo 'yo: could not quote this line, so it was not run. Try: yo doctor' >&2
        __yo_redraw
        return 1
    end

    # For fish 4, which runs the rest of a binding whatever happens here. A line that must not run moves to the next prompt.
    function __yo_enter_first
        if not __yo_quote
            set -g __yo_next edit (commandline | string collect)
            commandline --replace ''
        end
        set -q argv[1]; and __yo_leave_vi_command_mode
    end

    function __yo_leave_vi_command_mode
        contains -- "$fish_key_bindings" fish_vi_key_bindings fish_hybrid_key_bindings; and set fish_bind_mode insert
    end

    # For fish 3, where a binding cannot mix functions with `execute`. Takes the commands that the user had bound.
    function __yo_enter
        __yo_quote; or return
        if not set -q argv[1]
            set argv execute
            __yo_leave_vi_command_mode
        end
        for action in $argv
            if contains -- $action (bind --function-names)
                commandline --function $action
            else
                eval $action
            end
        end
    end

    function __yo_wrap_enter --argument-names mode key
        set -l words
        bind --user -M $mode $key 2>/dev/null | read --tokenize --list words
        string match -q '*__yo_enter*' -- $words; and return
        set -e words[1]
        argparse --ignore-unknown --stop-nonopt M/mode= m/sets-mode= s/silent user -- $words
        set -l actions '__yo_enter_first preset' execute
        set -q argv[2]; and set actions __yo_enter_first $argv[2..]
        __yo_is_fish_3; and set actions (string join ' ' __yo_enter (string escape -- $argv[2..]))
        bind -M $mode --sets-mode=$_flag_sets_mode $key $actions
    end

    function __yo_cmd
        set -l words (commandline | string collect)
        string match -qr '\S' -- $words; or return
        __yo_leave_line
        set -lx YO_PICK 1
        set -l lines (yo cmd -- $words </dev/null)
        and test -n "$lines"
        and commandline --replace -- (string join \n -- $lines | string collect)
        __yo_redraw
    end

    function __yo_explain
        set -l line (commandline | string collect)
        string match -qr '\S' -- $line; or return
        __yo_leave_line
        yo explain -- $line </dev/null
        __yo_redraw
    end

    # A repaint starts as many rows above the cursor as the prompt and the line take, so output goes below those.
    function __yo_leave_line
        # With a handler, Ctrl-C stops yo and not the function that waits for it.
        function __yo_interrupted --on-signal INT
        end
        string repeat -N -n (math 1 + (count (commandline)) - (commandline --line)) \n
    end

    function __yo_redraw
        functions --erase __yo_interrupted
        string repeat -N -n (math (count (fish_prompt)) + (commandline --line) - 2) \n
        commandline --function repaint
    end

    function __yo_bind --argument-names key action chosen
        test -n "$key"; or return
        # In vi mode, Alt-M cannot be told from Esc and then m. Only keys that the user chose are bound there.
        if test -z "$chosen"; and bind --preset -M insert 2>/dev/null | string length -q
            for mode in default insert
                bind --user -M $mode $key 2>/dev/null | string match -q "* $action"; and bind --erase -M $mode $key
            end
        else if not contains -- "$key" $__yo_bound; or not bind --user $key &>/dev/null
            bind -M default $key $action
            bind -M insert $key $action
            set -ga __yo_bound $key
        end
    end

    # Waits for a prompt, by when the user's own bindings are in place, and looks again whenever they change.
    function __yo_bind_keys --on-event fish_prompt
        set -l bindings "$fish_key_bindings" (bind --user)
        test "$bindings" = "$__yo_bindings"; and return
        set -l keys alt-m 'alt-;' enter ctrl-j
        __yo_is_fish_3; and set keys \em \e\; \r \n
        set -q YO_CMD_KEY; and set keys[1] "$YO_CMD_KEY"
        set -q YO_EXPLAIN_KEY; and set keys[2] "$YO_EXPLAIN_KEY"
        __yo_bind $keys[1] __yo_cmd $YO_CMD_KEY
        __yo_bind $keys[2] __yo_explain $YO_EXPLAIN_KEY
        for mode in default insert replace
            __yo_wrap_enter $mode $keys[3]
            __yo_wrap_enter $mode $keys[4]
        end
        set -g __yo_bindings "$fish_key_bindings" (bind --user)
    end
    set -g __yo_bindings
    set -g __yo_bound

    function __yo_load_completions
        complete --erase --command yo
        command yo complete fish | source
        complete --do-complete (commandline --cut-at-cursor --current-process | string collect)
    end

    complete --erase --command yo
    complete --command yo --no-files --arguments '(__yo_load_completions)'
end
