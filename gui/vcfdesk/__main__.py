from vcfdesk.app import main

main()
