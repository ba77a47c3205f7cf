"""The frame and title block that a sheet is drawn on."""
