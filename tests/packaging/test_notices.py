import re
from pathlib import Path

from graphulo_client._deploy import jars

NOTICE = Path(__file__).resolve().parents[2] / "NOTICE"


def test_the_notice_names_every_bundled_jar_and_no_other():
    prefixes = re.findall(r"^  (\S+-)\*", NOTICE.read_text(), re.MULTILINE)
    names = [jar.name for jar in (*jars.stock_classpath(), jars.JDK_LOGGING)]
    assert [name for name in names if not name.startswith(tuple(prefixes))] == []
    assert [each for each in prefixes if not any(name.startswith(each) for name in names)] == []
