"""Reviews a bearing list, a parts list or a filled inspection list."""
