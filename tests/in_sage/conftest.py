import pytest


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """A skipped test would let a run without Sage pass."""
    report = yield
    if report.skipped:
        report.outcome = "failed"
    return report
