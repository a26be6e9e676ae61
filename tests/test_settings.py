import re

import pytest

from newsforecast.errors import InputError
from newsforecast.settings import Settings, read_settings, settings_template


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "newsforecast.toml").write_text(text, encoding=encoding)
        return read_settings(tmp_path / "newsforecast.toml")

    return read


def test_the_template_gives_the_defaults_commented_or_not(read):
    template = settings_template({"country": "CL"})
    uncommented, count = re.subn(r"(?m)^# (\w+ = )", r"\1", template)
    assert count > 20
    assert read(template) == read(uncommented) == Settings()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_it_reads_as_notepad_saves_it(read, encoding):
    assert list(read('[direction]\nsections = ["economía"]', encoding).direction.sections) == ["economía"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[demand]\nhorizont = 12", "Did you mean 'demand.horizon'"),
        ("[demand]\nhorizon = 0", "demand.horizon"),
        ('[report]\nlanguage = "fr"', "report.language"),
        ("[direction]\nindicators = { imacec = 0 }", "lag of imacec is 1"),
        ("country = CL", "not valid TOML"),
    ],
)
def test_a_mistake_is_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_refused_value_is_not_quoted(read):
    with pytest.raises(InputError) as refusal:
        read('[sources]\nfeeds = "https://me:hunter2@feeds.example/rss"')
    assert "hunter2" not in str(refusal.value)
