"""The dialog and the toolbar button. Only these modules need Qt."""
