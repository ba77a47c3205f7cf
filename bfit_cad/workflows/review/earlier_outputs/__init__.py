"""Plans the review of folders that bfit wrote, and compares their files with what was recorded."""
