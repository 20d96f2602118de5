from vcfdesk.cli.main import main

raise SystemExit(main())
