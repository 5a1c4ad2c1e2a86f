"""The web application, the REST API and the command line. Private: nothing here is promised."""
