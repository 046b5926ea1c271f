import threading
from types import SimpleNamespace

from daq._alerts.occasions import Occasions
from daq._alerts.outbox import Alert, Schedule, message
from daq._lab.alerts import AlertSettings
from daq._laboratory import Notice
from tests.daq.web.served import served, web_hook
from tests.daq.world import rig_text
from tests.support import soildaq, wait_for


def alarm(rig, words="Over the limit."):
    return Alert(f"alarm {rig}", f"{rig}: alarm", words, "failure")


def sent(schedule, until, posts):
    """What goes out, second by second."""
    messages = {}
    for now in range(until):
        for alert in posts(now):
            schedule.post(alert, now)
        if due := schedule.due(now):
            messages[now] = message(due)
            schedule.delivered(due, now)
    return messages


def test_a_flapping_alarm_is_told_once_an_interval_and_its_last_word_is_not_lost():
    messages = sent(Schedule(600), 2000, lambda now: [alarm("a", str(now))] if now <= 700 else [])
    assert {now: body for now, (_, body, _) in messages.items()} == {0: "0", 600: "600", 1200: "700"}


def test_many_rigs_in_alarm_share_a_few_messages():
    messages = sent(Schedule(600), 200, lambda now: [alarm(f"rig-{now}")] if now < 64 else [])
    assert list(messages) == [0, 30, 60, 90]
    assert messages[30][0] == "rig-1: alarm, and 29 more"


def test_an_address_that_fails_is_tried_ever_more_slowly():
    schedule, tries = Schedule(600), []
    schedule.post(alarm("a"), 0)
    for _ in range(8):
        tries.append(schedule.next_due())
        schedule.failed(tries[-1])
    assert tries == [0, 30, 90, 210, 450, 930, 1530, 2130]


def listening(has_gaps=lambda rig: False):
    schedule = Schedule(600)
    outbox = SimpleNamespace(withdraw=schedule.withdraw, post=lambda alert, after=0: schedule.post(alert, after))
    return schedule, Occasions("lab", AlertSettings(), outbox, has_gaps)


def test_a_gauge_that_stays_dead_for_a_minute_is_told_of_until_all_have_come_back():
    dead = {"dial", "thermometer"}
    schedule, occasions = listening(lambda rig: bool(dead))
    occasions.hear(Notice("event", "a", {"kind": "fault", "run": "r", "message": "The dial gives no value."}))
    assert not schedule.due(59)
    while dead:
        assert [alert.body for alert in schedule.due(60)] == ["The dial gives no value. Run r."]
        occasions.hear(Notice("event", "a", {"kind": "recovered", "run": "r", "message": dead.pop()}))
    assert not schedule.due(1000)


def test_a_prompt_that_is_answered_in_time_calls_nobody_but_an_alarm_that_clears_does():
    schedule, occasions = listening()
    running = {"state": "running", "alarm": None, "run": "r", "prompt_id": None, "stage_name": "Shear", "utc": ""}
    occasions.hear(Notice("state", "a", running | {"state": "waiting", "prompt": "Add 1 kg.", "prompt_id": 1}))
    assert schedule.next_due() == 60
    for status in (running, running | {"state": "alarm", "alarm": "Too much."}, running):
        occasions.hear(Notice("state", "a", status))
    assert [alert.title for alert in schedule.due(1000)] == ["lab a: alarm"]


def test_a_wait_an_alarm_and_an_end_reach_a_web_hook_and_one_that_hangs_holds_nothing_up(tmp_path):
    answers, released = iter([500]), threading.Event()
    rig = rig_text("oedometer-manual").replace("unit: mm}", "unit: mm, limits: [-1 mm, 0.2 mm]}")
    with (
        web_hook(lambda: next(answers, 200)) as (url, accepted),
        web_hook(lambda: released.wait() and 200) as (slow, _),
    ):

        def told(words):
            return wait_for(lambda: [each for each in accepted if words in each["title"]], 120)[0]

        with served(tmp_path, rig, f'alerts: {{urls: ["{slow}", "{url}"], waiting_after: 0 s, interval: 2 s}}') as lab:
            run = lab.begin()
            assert "to the hanger" in told("simulated dead-weight: waiting")["message"]
            lab.do(lab.load_by_hand())
            lab.do(lab.until(lambda: lab.status["alarm"], step=10))
            assert (told("alarm")["type"], lab.status["alarm"] in told("alarm")["message"]) == ("failure", True)
            lab.post(f"/api/rigs/{lab.name}/abort")
            assert run in told("test aborted")["message"]
            released.set()


def test_a_trial_alert_is_sent_and_an_unknown_service_is_named_without_its_password(tmp_path):
    with web_hook() as (url, accepted):
        (tmp_path / "lab.yaml").write_text(f'{rig_text("oedometer")}alerts: {{urls: "{url}"}}')
        soildaq("alert", cwd=tmp_path)
        assert accepted[0]["title"] == "simulated: trial alert"
    (tmp_path / "lab.yaml").write_text(f'{rig_text("oedometer")}alerts: {{urls: ["pigeon://me:secret@127.0.0.1"]}}')
    refusal = soildaq("alert", cwd=tmp_path, status=2).stderr
    assert "pigeon" in refusal
    assert "secret" not in refusal
