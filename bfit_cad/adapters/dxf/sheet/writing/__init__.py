"""Writing the items of a sheet as DXF and as SVG."""
