import pytest
from hypothesis import HealthCheck, Phase, settings

# No shrinking: each example is a whole building, and shrinking one takes minutes.
settings.register_profile(
    "seeded",
    phases=[Phase.explicit, Phase.generate],
    derandomize=True,
    max_examples=12,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def english(monkeypatch):
    monkeypatch.setenv("LC_ALL", "C.UTF-8")


@pytest.fixture(params=["IFC2X3", "IFC4"])
def schema(request):
    return request.param
