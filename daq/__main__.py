from daq._commands import main

main()
