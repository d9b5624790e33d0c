"""The independent replay that lies beside the reference data."""

import importlib.util
from functools import cache


@cache
def _tool(shared):
    spec = importlib.util.spec_from_file_location("replay", shared / "tools" / "replay.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def replay_faults(shared, track_csv_path, train_json_path, result):
    """Return every limit that a result breaks, and every figure that it reports wrongly."""
    tool = _tool(shared)
    track, train = tool.Track(track_csv_path), tool.Train(train_json_path)
    assert result["legs"]
    return [fault for leg in result["legs"] for fault in tool.replay(track, train, leg)[2]]
