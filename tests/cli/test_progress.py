import threading

from watertable.cli import progress


def test_only_slow_work_is_announced(monkeypatch):
    said, spoke = [], threading.Event()
    monkeypatch.setattr(progress, "remark", lambda text: (said.append(text), spoke.set()))
    monkeypatch.setattr(progress, "_PATIENCE", 3600)
    with progress.working("Quick"):
        pass
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    with progress.working("Slow"):
        spoke.wait(60)
    assert said == ["Slow..."]
