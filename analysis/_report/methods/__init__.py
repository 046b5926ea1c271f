"""What each test's report holds. Each test has a module here with `findings(sheet, result, voice)`."""
