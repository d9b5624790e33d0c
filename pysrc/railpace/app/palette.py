"""The colours and measures that the charts share with web/app.css."""

INK = "#1c2533"
MUTED = "#596273"
GRID = "#e9e8e3"
RULE = "#c4c6cb"
ACCENT = "#1b3a8c"
FASTEST = "#a3a9b3"
PINNED = "#a8479a"
GROUND = "#8d8676"
# For series that have no meaning of their own: Okabe and Ito's palette, darkest first.
SERIES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")

FONT = "Inter, system-ui, sans-serif"
# Fixed borders keep the frames of stacked charts in line.
LEFT_PX = 62
RIGHT_PX = 14
