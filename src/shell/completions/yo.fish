# Tab completion for yo. Save it as ~/.config/fish/completions/yo.fish, or run: yo complete fish | source

function __yo_complete
    command -q yo; or return
    set -l word (commandline -ct)
    set -l lines (command yo --tab-complete fish (commandline -opc) "$word" 2>/dev/null </dev/null)
    # The first line is the kind of reply, and the start of the word that stays, such as --model=.
    set -l head (string split \t -- "$lines[1]")
    if test "$head[1]" = files
        # fish offers files for a command that it does not know, also after --file=.
        complete -C"__yo_no_such_command $word"
    else
        for line in $lines[2..-1]
            printf '%s%s\n' "$head[2]" $line
        end
    end
end

complete -c yo -c yo-update -e
complete -c yo -c yo-update -f -a '(__yo_complete)'
