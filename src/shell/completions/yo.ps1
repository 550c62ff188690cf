# Tab completion for yo. In $PROFILE: yo complete powershell | Out-String | Invoke-Expression

Register-ArgumentCompleter -Native -CommandName 'yo', 'yo-update' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    # The executable, even where yo is also a function.
    $program = Get-Command -Name 'yo' -CommandType Application -ErrorAction Ignore | Select-Object -First 1
    if (-not $program) { return }
    $length = $cursorPosition - $commandAst.Extent.StartOffset
    $line = $commandAst.Extent.Text.PadRight($length).Substring(0, $length)

    # Percent-encoding keeps quotes and non-ASCII text whole, whatever the version and the code page.
    $encoded = [uri]::EscapeDataString($line)
    $status = $global:LASTEXITCODE
    $replies = @(& $program.Source '--tab-complete' 'powershell' $encoded)
    $global:LASTEXITCODE = $status

    # With no results, PowerShell offers file names.
    foreach ($reply in ($replies | Select-Object -Skip 1)) {
        $fields = @($reply.Split(' ') | ForEach-Object { [uri]::UnescapeDataString($_) })
        [System.Management.Automation.CompletionResult]::new($fields[0], $fields[1], 'ParameterValue', $fields[2])
    }
}
