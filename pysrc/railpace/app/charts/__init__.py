"""The Bokeh charts. Each is built when first shown, and then only its data changes."""
