from tuikkc import built_files


def test_an_unbuilt_clone_uses_the_installed_copys_files(tmp_path, monkeypatch):
    clone, installed = tmp_path / "clone/tuikkc", tmp_path / "site/tuikkc"
    clone.mkdir(parents=True)
    (installed / "compiled").mkdir(parents=True)
    monkeypatch.setattr(built_files, "PACKAGE", clone)
    monkeypatch.setattr("sys.path", [str(clone.parent), str(installed.parent)])
    assert built_files.find("compiled") == installed / "compiled"
    (clone / "compiled").mkdir()
    assert built_files.find("compiled") == clone / "compiled"


def test_the_advice_fits_where_tuikkc_runs_from(tmp_path, monkeypatch):
    monkeypatch.setattr(built_files, "PACKAGE", tmp_path)
    assert "running from its source" in str(built_files.unusable(tmp_path / "entries.bin"))
    (tmp_path / "models").mkdir()
    assert "install tuikkc again" in str(built_files.unusable(tmp_path / "entries.bin"))
