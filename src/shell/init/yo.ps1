# yo for PowerShell 5.1 and 7. Load it from $PROFILE with:  yo init powershell | Out-String | Invoke-Expression

if (-not (Test-Path variable:global:YoState)) {
    $global:YoState = @{ Line = ''; Status = ''; HistoryId = 0; Prompt = $null; Completer = $null }
}

# Starts the executable. $Lines is what was piped in, or $null.
function global:Invoke-YoProgram([string[]] $Words, $Lines) {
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
        $env:YO_LAST_COMMAND = $global:YoState.Line
        $env:YO_LAST_STATUS = $global:YoState.Status
        # @Words would expand * and ~ even where they were quoted. The call names each word, and holds none of them.
        $call = '& $program'
        for ($at = 0; $at -lt $Words.Count; $at++) {
            $call += if ($Words[$at] -like '~/*') { " `$Words[$at]" } else { " `"`$(`$Words[$at])`"" }
        }
        if ($null -ne $Lines) { $call = '$Lines | ' + $call }
        . ([scriptblock]::Create($call))
    } finally {
        Remove-Item @('env:YO_SHELL', 'env:YO_LAST_COMMAND', 'env:YO_LAST_STATUS') -ErrorAction Ignore
        [Console]::OutputEncoding = $encoding
    }
}

function global:yo {
    # PowerShell reads `a, b` as one array.
    $words = @($args | ForEach-Object { $_ -join ', ' })
    if ($MyInvocation.ExpectingInput) { Invoke-YoProgram $words @($input) } else { Invoke-YoProgram $words $null }
    if ($global:LASTEXITCODE -eq 0) { return }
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

function global:Save-YoLastCommand([bool] $Succeeded) {
    $entry = Get-History -Count 1
    if (-not $entry -or $entry.Id -eq $global:YoState.HistoryId) { return }
    $global:YoState.HistoryId = $entry.Id
    $line = $entry.CommandLine
    if ($line -match '(^|[|;&(])\s*yo( +-\S+( +[^- ]\S*)?)* +fix(\s|$)') { return }
    $code = Get-Variable LASTEXITCODE -Scope Global -ValueOnly -ErrorAction Ignore
    if ($Succeeded) { $code = 0 } elseif (-not $code) { $code = 1 }
    $global:YoState.Line = $line.Substring(0, [Math]::Min($line.Length, 8000))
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

# Only an interactive session has PSReadLine loaded.
if ((Get-Module PSReadLine) -and -not $global:YoState.Prompt) {
    $global:YoState.Prompt = $function:prompt
    function global:prompt {
        $succeeded = $global:?
        Save-YoLastCommand $succeeded
        # Hands the user's prompt the same $?, without adding to $Error.
        if (-not $succeeded) { Write-Error 'failed' -ErrorAction Ignore }
        & $global:YoState.Prompt
    }

    & {
        $cmdKey = 'Alt+m'
        # Outside Windows, .NET reads Alt+; as a plain semicolon.
        $explainKey = if ([Environment]::OSVersion.Platform -eq 'Win32NT') { 'Alt+;' } else { 'Alt+/' }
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
        if ($enter.Count -eq 1 -and $enter[0].Function -eq 'AcceptLine') {
            Set-PSReadLineKeyHandler -Chord Enter -BriefDescription YoAcceptLine -ScriptBlock {
                try {
                    $line = Get-YoLine
                    if ($line -match '(^|[ |;&])yo .*([''"(),\u2018-\u201e]|(?<= )-[^- ]\S*[.:])') {
                        $words = @('init', 'powershell', '--setting=comments', "--quote=$line")
                        # Parentheses that start with no command are prose. `date` stands for Get-Date.
                        foreach ($name in [regex]::Matches($line, '(?<=\()[A-Za-z][\w.-]*(?=[ ),])')) {
                            $found = Get-Command "$name", "Get-$name" -ErrorAction Ignore
                            if (-not $found) { $words += "--setting=unknown=$name" }
                        }
                        Set-YoLine (Read-YoOutput $words)
                    }
                } finally {
                    [Microsoft.PowerShell.PSConsoleReadLine]::AcceptLine()
                }
            }
        }
    }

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
