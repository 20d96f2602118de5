from vcfdesk.app import main

raise SystemExit(main())
