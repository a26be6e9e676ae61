import pytest

from benchmarks.direction_archives import noise_archive, plant
from newsforecast.direction.options import DirectionOptions


@pytest.fixture(scope="session")
def quick():
    return DirectionOptions(population=4, generations=1, particles=2, swarm_steps=1)


@pytest.fixture(scope="session")
def noise():
    """Simulated, 2010-01 to 2014-01: just long enough for a few searches."""
    return noise_archive(months=48, stems=150, volume=(20, 40), seed=1)


@pytest.fixture(scope="session")
def planted(noise):
    return plant(noise, mentions=3)
