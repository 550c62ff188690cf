# yo for fish. Load it from ~/.config/fish/config.fish with:  yo init fish | source

function yo --description 'Ask anything from your terminal'
    # Also notices a `yo fix` behind an alias.
    test "$argv[1]" = fix; and set -g __yo_fixed
    YO_SHELL=fish YO_LAST_COMMAND="$__yo_last_line" YO_LAST_STATUS="$__yo_last_status" command yo $argv
end

if status is-interactive
    function __yo_record --on-event fish_postexec
        set -l code $status
        set -l fix '(^|[|;&(])\s*(\w+=\S* +)*yo( +-\S+( +[^- ]\S*)?)* +fix(\s|$)'
        if not set -q __yo_fixed; and string match -qr '\S' -- $argv[1]; and not string match -qr $fix -- $argv[1]
            set -g __yo_last_line (string sub -l 8000 -- $argv[1] | string collect)
            set -g __yo_last_status $code
        end
        set -e __yo_fixed
    end

    function __yo_quote
        commandline --paging-mode; and return
        set -l line (commandline)
        test (count $line) = 1; and string match -qr '(^|[ |;&])yo .*[\'"()*?[{]' -- $line; or return
        set -l settings --setting=comments --setting=nomatch
        status test-feature qmark-noglob; and set -a settings --setting=plain-question-mark
        # Parentheses that start with no command are prose.
        for name in (string match -ar '(?<=\()[\w.-]+(?=[ ),])' -- $line)
            type -q -- $name; or set -a settings --setting=unknown=$name
        end
        set -l quoted (command yo init fish $settings --quote=$line 2>/dev/null </dev/null)
        and test -n "$quoted" -a "x$quoted" != "x$line"
        and commandline --replace -- $quoted
    end

    # Takes the commands that the user had bound to the key.
    function __yo_enter
        __yo_quote
        if not set -q argv[1]
            set argv execute
            contains -- "$fish_key_bindings" fish_vi_key_bindings fish_hybrid_key_bindings; and set fish_bind_mode insert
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
        bind -M $mode --sets-mode=$_flag_sets_mode $key (string join ' ' __yo_enter (string escape -- $argv[2..]))
    end

    function __yo_cmd
        set -l words (commandline | string collect)
        string match -qr '\S' -- $words; or return
        __yo_leave_line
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

    # Waits for the first prompt, by when the user's own bindings are in place.
    function __yo_first_prompt --on-event fish_prompt
        functions --erase __yo_first_prompt
        set -l keys alt-m 'alt-;' enter ctrl-j
        string match -q '3.*' $version; and set keys \em \e\; \r \n
        set -q YO_CMD_KEY; and set keys[1] "$YO_CMD_KEY"
        set -q YO_EXPLAIN_KEY; and set keys[2] "$YO_EXPLAIN_KEY"
        for mode in default insert
            test -n "$keys[1]"; and bind -M $mode $keys[1] __yo_cmd
            test -n "$keys[2]"; and bind -M $mode $keys[2] __yo_explain
            __yo_wrap_enter $mode $keys[3]
            __yo_wrap_enter $mode $keys[4]
        end
    end

    function __yo_load_completions
        complete --erase --command yo
        command yo complete fish | source
        complete --do-complete (commandline --cut-at-cursor --current-process | string collect)
    end

    complete --erase --command yo
    complete --command yo --no-files --arguments '(__yo_load_completions)'
end
