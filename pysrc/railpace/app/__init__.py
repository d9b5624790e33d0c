"""The page. Only `page`, `surface`, `worker` and the charts need Panel or Bokeh."""
