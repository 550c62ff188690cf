# Tab completion for yo. In ~/.config/elvish/rc.elv: eval (yo complete elvish | slurp)

use str

var complete-yo = {|@words|
  var lines = []
  try {
    set lines = [(e:yo --tab-complete elvish $@words 2>&- | from-lines)]
  } catch {
  }
  if (> (count $lines) 0) {
    # The first line is the kind of reply, and the start of the word that stays, such as --model=.
    var kind kept = (str:split "\t" $lines[0])
    if (eq $kind files) {
      edit:complete-filename (str:trim-prefix $words[-1] $kept) | each {|file|
        if (eq $kept '') { put $file } else { edit:complex-candidate $kept$file[stem] }
      }
    }
    for line $lines[1..] {
      var value help = (str:split "\t" $line)
      edit:complex-candidate $kept$value &display=(str:trim-space $value'  '$help) &code-suffix=' '
    }
  }
}

set edit:completion:arg-completer[yo] = $complete-yo
set edit:completion:arg-completer[yo-update] = $complete-yo
