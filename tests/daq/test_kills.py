from benchmarks.kills import campaign


def test_a_daemon_that_is_killed_loses_nothing_and_completes_its_runs(tmp_path):
    tally = campaign(tmp_path, kills=5, seed=1, names=["automatic", "dead-weight", "unconfined"])
    assert tally.published > 20 and tally.kinds.total() >= 5
    assert (tally.lost, tally.duplicated, tally.disordered, tally.alarms) == ([], [], [], [])
    assert set(tally.states) == {"completed"}
