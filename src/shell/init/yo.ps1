# yo for PowerShell 5.1 and 7. Load it from $PROFILE with:  yo init powershell | Out-String | Invoke-Expression

if (-not (Test-Path variable:global:YoState)) {
    $global:YoState = @{
        Session = [guid]::NewGuid().ToString(); Line = ''; Status = ''; Entered = ''; Called = $false; Quoted = ''
        Next = $null; ToEdit = ''; ReadLine = $null; EditMode = $null; Completer = $null
        Refusal = 'yo: could not quote this line, so it was not run. Try: yo doctor'
    }
}

# Starts the executable. $Lines is what was piped in, or $null.
function global:Invoke-YoProgram([string[]] $Words, $Lines, [string] $Handoff) {
    $program = Get-Command yo -CommandType Application -ErrorAction Stop | Select-Object -First 1
    $passing = Get-Variable PSNativeCommandArgumentPassing -ValueOnly -ErrorAction Ignore
    if (-not $passing -or $passing -eq 'Legacy') {
        # Before 7.3, quotes inside an argument are passed on unescaped.
        $Words = @($Words | ForEach-Object { $_ -replace '(\\*)"', '$1$1\"' })
    }
    $OutputEncoding = New-Object System.Text.UTF8Encoding $false
    $encoding = [Console]::OutputEncoding
    try {
        [Console]::OutputEncoding = $OutputEncoding
        $env:YO_SHELL = 'powershell'
        $env:YO_SESSION = $global:YoState.Session
        $env:YO_HANDOFF = $Handoff
        $env:YO_LAST_COMMAND = $global:YoState.Line.Substring(0, [Math]::Min($global:YoState.Line.Length, 8000))
        $env:YO_LAST_STATUS = $global:YoState.Status
        # @Words would expand * and ~ even where they were quoted. The call names each word, and holds none of them.
        $call = '& $program'
        for ($at = 0; $at -lt $Words.Count; $at++) {
            $call += if ($Words[$at] -like '~/*') { " `$Words[$at]" } else { " `"`$(`$Words[$at])`"" }
        }
        if ($null -ne $Lines) { $call = '$Lines | ' + $call }
        . ([scriptblock]::Create($call))
    } finally {
        $env:YO_SHELL = $env:YO_SESSION = $env:YO_HANDOFF = $env:YO_LAST_COMMAND = $env:YO_LAST_STATUS = $null
        [Console]::OutputEncoding = $encoding
    }
}

function global:Get-YoHandoffPath {
    $folder = if ([Environment]::OSVersion.Platform -eq 'Win32NT') { $env:LOCALAPPDATA } else { $env:XDG_CACHE_HOME }
    if (-not $folder) { $folder = [IO.Path]::Combine($HOME, '.cache') }
    [IO.Path]::Combine($folder, 'yo', 'shells', "$($global:YoState.Session).command")
}

# Empties the file in which yo leaves an accepted command. Returns what it held: `run` or `edit`, and the command.
function global:Read-YoHandoff([string] $Path) {
    if (-not [IO.File]::Exists($Path)) { return }
    $text = [IO.File]::ReadAllText($Path)
    [IO.File]::WriteAllText($Path, '')
    if ($text -match '(?s)^(run|edit)\n(.+?)\n?$') { @{ Action = $Matches[1]; Command = $Matches[2] } }
}

function global:yo {
    # PowerShell reads `a, b` as one array.
    $words = @($args | ForEach-Object { $_ -join ', ' })
    $lines = $null
    if ($MyInvocation.ExpectingInput) { $lines = @($input) }
    # A script or a function that calls yo gets no hand-off, and yo runs the command itself.
    $isTyped = $global:YoState.Entered -and $MyInvocation.CommandOrigin -eq 'Runspace'
    $handoff = if ($isTyped) { Get-YoHandoffPath } else { '' }
    if (-not $words -or $words[0] -notin 'config', 'switch') { $global:YoState.Called = $true }
    $null = Read-YoHandoff $handoff
    Invoke-YoProgram $words $lines $handoff
    $accepted = Read-YoHandoff $handoff
    if ($global:LASTEXITCODE -eq 0) {
        if (-not $accepted) { return }
        # The next prompt enters the command as a line of its own, unless more of this line waits for it.
        $goesOn = ($global:YoState.Entered -replace "'[^']*'|`"[^`"]*`"") -match '[;{\n]|&&|\|\|'
        if ($accepted.Action -eq 'edit' -or -not $goesOn) { $global:YoState.Next = $accepted; return }
        [Microsoft.PowerShell.PSConsoleReadLine]::AddToHistory($accepted.Command)
        . ([scriptblock]::Create($accepted.Command + "`n" + 'Save-YoLastCommand $accepted.Command $?'))
        if ($global:YoState.Status -eq '0') { return }
    }
    # $?, && and || must see that yo failed. A function with no declared parameters has no public way to say so.
    try {
        $hidden = [Reflection.BindingFlags] 'Instance, NonPublic'
        $owner = $ExecutionContext.GetType().GetField('_context', $hidden).GetValue($ExecutionContext)
        foreach ($name in 'CurrentCommandProcessor', 'CommandRuntime', 'PipelineProcessor') {
            $owner = $owner.GetType().GetProperty($name, $hidden).GetValue($owner)
        }
        $owner.GetType().GetProperty('ExecutionFailed', $hidden).SetValue($owner, $true)
    } catch {
        # $LASTEXITCODE still tells.
    }
}

function global:Save-YoLastCommand([string] $Line, [bool] $Succeeded) {
    $code = Get-Variable LASTEXITCODE -Scope Global -ValueOnly -ErrorAction Ignore
    if ($Succeeded) { $code = 0 } elseif (-not $code) { $code = 1 }
    $global:YoState.Line = $Line
    $global:YoState.Status = "$code"
}

function global:Get-YoLine {
    $line = $null
    $cursor = $null
    [Microsoft.PowerShell.PSConsoleReadLine]::GetBufferState([ref] $line, [ref] $cursor)
    $line
}

# Prints below the line that is being edited, and draws that line again.
function global:Show-YoText([string] $Text) {
    [Console]::WriteLine("`n$Text")
    [Microsoft.PowerShell.PSConsoleReadLine]::InvokePrompt($null, [Console]::CursorTop)
}

# Runs yo from a key, and leaves $LASTEXITCODE as it was. Returns the output, if yo succeeded.
function global:Read-YoOutput([string[]] $Words) {
    $code = Get-Variable LASTEXITCODE -Scope Global -ValueOnly -ErrorAction Ignore
    $ErrorActionPreference = 'Continue'
    try {
        # PSReadLine would drop warnings and errors.
        $notices, $output = @(Invoke-YoProgram $Words $null 2>&1).Where({ $_ -isnot [string] }, 'Split')
        if ($notices) { Show-YoText ($notices -join "`n") }
        if ($global:LASTEXITCODE -eq 0) { $output -join "`n" }
    } finally {
        $global:LASTEXITCODE = $code
    }
}

function global:Set-YoLine([string] $Text) {
    $line = Get-YoLine
    if ($Text -and $Text -cne $line) { [Microsoft.PowerShell.PSConsoleReadLine]::Replace(0, $line.Length, $Text) }
}

# Returns the line as it should run, or nothing if it must not.
function global:ConvertTo-YoQuoted([string] $Line) {
    # yo where a command may stand, and then something that PowerShell would not pass on as it is.
    $call = '(^|[|;&({=])\s*yo(?=\s).*([^\p{L}\p{N} _.:/=+%-]|  | -[^- ]\S*[.:]| --%?( |$))'
    if ($Line -notmatch $call -or $Line -ceq $global:YoState.Quoted) { return $Line }
    if (-not (Get-Command yo -CommandType Application -ErrorAction Ignore)) { return $Line }
    $words = @('init', 'powershell', '--setting=comments', "--quote=$Line")
    $global:YoState.Quoted = try { Read-YoOutput $words } catch { '' }
    $global:YoState.Quoted
}

function global:Set-YoKeys {
    $global:YoState.EditMode = (Get-PSReadLineOption).EditMode
    $cmdKey = 'Alt+m'
    # Outside Windows, .NET reads Alt+; as a plain semicolon.
    $explainKey = if ([Environment]::OSVersion.Platform -eq 'Win32NT') { 'Alt+;' } else { 'Alt+/' }
    # In vi mode, Alt-M cannot be told from Esc and then m. Only keys that the user chose are bound there.
    if ($global:YoState.EditMode -eq 'Vi') { $cmdKey = $explainKey = '' }
    if (Test-Path variable:global:YO_CMD_KEY) { $cmdKey = $global:YO_CMD_KEY }
    if (Test-Path variable:global:YO_EXPLAIN_KEY) { $explainKey = $global:YO_EXPLAIN_KEY }

    if ($cmdKey) {
        Set-PSReadLineKeyHandler -Chord $cmdKey -BriefDescription YoCmd -ScriptBlock {
            $line = Get-YoLine
            if ($line.Trim()) { Set-YoLine (Read-YoOutput @('cmd', '--', $line)) }
        }
    }
    if ($explainKey) {
        Set-PSReadLineKeyHandler -Chord $explainKey -BriefDescription YoExplain -ScriptBlock {
            $line = Get-YoLine
            if (-not $line.Trim()) { return }
            $text = Read-YoOutput @('explain', '--', $line)
            if ($text) { Show-YoText $text }
        }
    }

    # PSReadLine cannot give back a script bound to Enter, so one of the user's is left in place.
    $enter = @(Get-PSReadLineKeyHandler -Bound | Where-Object { $_.Key -eq 'Enter' })
    if ($enter.Count -ne 1 -or $enter[0].Function -ne 'AcceptLine') { return }
    Set-PSReadLineKeyHandler -Chord Enter -BriefDescription YoAcceptLine -ScriptBlock {
        Set-YoReadLine
        $line = Get-YoLine
        $quoted = ConvertTo-YoQuoted $line
        if ($line -and -not $quoted) { Show-YoText $global:YoState.Refusal; return }
        Set-YoLine $quoted
        $global:YoState.Entered = $quoted
        $global:YoState.Called = $false
        [Microsoft.PowerShell.PSConsoleReadLine]::AcceptLine()
    }
}

# The host calls PSConsoleHostReadLine for each line. Importing PSReadLine again puts the original back.
function global:Set-YoReadLine {
    $current = $function:PSConsoleHostReadLine
    if (-not $current -or ($global:YoState.ReadLine -and -not $current.Module)) { return }
    $global:YoState.ReadLine = $current
    function global:PSConsoleHostReadLine {
        $succeeded = $global:?
        $state = $global:YoState
        if ($state.Entered.Trim() -and -not $state.Called) { Save-YoLastCommand $state.Entered $succeeded }
        $next = $state.Next
        $state.Next = $null
        $state.Entered = $state.Quoted = ''
        # A change of mode resets every key.
        if ((Get-PSReadLineOption).EditMode -ne $state.EditMode) { Set-YoKeys }
        if ($next -and $next.Action -eq 'run') {
            $line = $next.Command
            [Console]::WriteLine($line)
            [Microsoft.PowerShell.PSConsoleReadLine]::AddToHistory($line)
        } else {
            if ($next) {
                # Text can be inserted only once PSReadLine is reading.
                $state.ToEdit = $next.Command
                $null = Register-EngineEvent PowerShell.OnIdle -MaxTriggerCount 1 -SupportEvent -Action {
                    if (-not (Get-YoLine)) { [Microsoft.PowerShell.PSConsoleReadLine]::Insert($global:YoState.ToEdit) }
                }
            }
            # Hands PSReadLine the same $?, without adding to $Error.
            if (-not $succeeded) { Write-Error 'failed' -ErrorAction Ignore }
            $typed = & $state.ReadLine
            # For a line that a key other than yo's Enter accepted.
            $line = [string] (ConvertTo-YoQuoted $typed)
            if ($typed -and -not $line) { [Console]::WriteLine($state.Refusal) }
        }
        $state.Entered = $line
        $state.Called = $false
        $line
    }
}

# Only an interactive session has PSReadLine loaded.
if ((Get-Module PSReadLine) -and -not $global:YoState.ReadLine) {
    Set-YoReadLine
    Set-YoKeys

    Register-ArgumentCompleter -Native -CommandName yo -ScriptBlock {
        if (-not $global:YoState.Completer) {
            # Catches the completer that the script registers, so that this first Tab is answered too.
            function Register-ArgumentCompleter([switch] $Native, $CommandName, $ScriptBlock) {
                $global:YoState.Completer = $ScriptBlock
            }
            Invoke-Expression (Read-YoOutput @('complete', 'powershell'))
        }
        & $global:YoState.Completer @args
    }
}
