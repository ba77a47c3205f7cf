"""What a parts list adds to a bearing list: other parts, descriptions, assemblies and quantities."""
