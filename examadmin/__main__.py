from examadmin.cli.main import main

main()
