"""Other programs' formats: CSV folders, XLSX, AGS4 and GDSLAB."""
