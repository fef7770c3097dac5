import threading

import pytest

from namerank.runtime.workers import Workers


def test_started_work_runs_beside_the_tasks_and_takes_one_of_their_jobs():
    workers, begun, finish = Workers(2), threading.Event(), threading.Event()
    meeting = threading.Barrier(2)

    def beside():
        begun.set()
        return finish.wait(60)

    def meets_another_task(_, task):
        try:
            meeting.wait(0.3)
        except threading.BrokenBarrierError:
            return False
        return True

    outcome = workers.start(beside)
    assert begun.wait(60)
    assert list(workers.map(meets_another_task, None, range(2))) == [False, False]
    finish.set()
    assert outcome() is True


def test_the_default_is_the_count_of_joblib_which_honours_a_quota(monkeypatch):
    monkeypatch.setattr("joblib.cpu_count", lambda: 37)
    assert (Workers(None).jobs, Workers(-1).jobs, Workers(3).jobs) == (37, 37, 3)


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_error_in_started_work_reaches_the_caller(jobs):
    with pytest.raises(ZeroDivisionError):
        Workers(jobs).start(lambda: 1 / 0)()
