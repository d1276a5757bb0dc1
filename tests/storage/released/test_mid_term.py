"""A term begun in any format can be carried on, from its database or from its backup."""

import gzip
import json
from html import unescape
from pathlib import Path

import pytest
from alembic.script import ScriptDirectory

from examadmin.storage.schema import alembic_config
from tests.released import term
from tests.storage.released.freezing import RELEASED
from tests.web.desk import Browser, words

REVISIONS = [script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions()]


@pytest.fixture(params=REVISIONS)
def stem(request):
    return RELEASED / f"{request.param}-mid-term"


@pytest.fixture
def held(stem):
    return json.loads(stem.with_suffix(".json").read_text("utf-8"))


@pytest.fixture(params=["database", "backup"])
def sample(request, stem, cli):
    """A terminal on the sample. The backup goes to PostgreSQL, when the tests run there."""
    if request.param == "backup":
        cli("restore", stem.with_suffix(".backup"))
        return cli
    Path("sample.db").write_bytes(gzip.decompress(stem.with_suffix(".db.gz").read_bytes()))
    return type(cli)("sample.db")


@pytest.fixture
def app(sample):
    with term.desk(sample.environment["EXAMADMIN_DB"]) as app:
        yield app


def with_keys_of(stored, current):
    """Leaves out the keys that later releases have added."""
    if isinstance(stored, dict) and isinstance(current, dict):
        return {key: with_keys_of(stored[key], current[key]) for key in stored if key in current}
    if isinstance(stored, list) and isinstance(current, list) and len(stored) == len(current):
        return list(map(with_keys_of, stored, current))
    return current


def assert_prints(cli, printed):
    for line, stored in printed.items():
        assert with_keys_of(stored, cli.json(*line.split())) == stored, line


def rows_of(held, command):
    """By the rest of the command line."""
    found = (line.partition(" ") for line in held["printed"])
    return {rest: held["printed"][f"{first} {rest}"] for first, _, rest in found if first == command and rest}


def signed_in(app, held, role):
    user = next(user for user in held["users"] if user["role"] == role and user["active"])
    return Browser(app).sign_in(user["login"], user["password"])


def test_only_added_keys_are_left_out_of_a_comparison():
    stored = [{"points": 80}]
    assert with_keys_of(stored, [{"points": 80, "room": 215}]) == stored
    for changed in ([{"points": 81}], [{}], [], [{"points": 80}] * 2):
        assert with_keys_of(stored, changed) != stored


def test_results_papers_fingerprints_log_and_overrides_are_as_stored(sample, held):
    assert_prints(sample, held["printed"])


def test_each_user_signs_in_to_the_same_role(app, held):
    reach = {"administrator": (200, 200), "secretary": (403, 200), "examiner": (403, 403)}
    for user in (user for user in held["users"] if user["active"]):
        browser = Browser(app).sign_in(user["login"], user["password"])
        statuses = tuple(browser.client.get(page).status_code for page in ("/users", "/groups"))
        assert statuses == reach[user["role"]], user["login"]


def test_a_deactivated_user_signs_in_only_once_allowed_again(app, held):
    [user] = [user for user in held["users"] if not user["active"]]
    browser = Browser(app).sign_in(user["login"], user["password"], status=422)
    assert browser.client.get("/").status_code == 302
    signed_in(app, held, "administrator").post("/users/change", user=user["id"], role=user["role"], active=1)
    assert browser.sign_in(user["login"], user["password"]).client.get("/").status_code == 200


def test_a_live_link_opens_with_its_draft_receipt_and_tries(app, held):
    for own in held["hand_in"]["live"]:
        page = Browser(app).get(own["link"])
        tries = held["hand_in"]["tries"] - len(own["receipts"])
        for text in (own["student"], f"Tries left: {tries}", *own["receipts"][-1:]):
            assert text in words(page)
        for field, typed in own["draft"].items():
            assert f'name="{field}" value="{typed}"' in unescape(page.text)


def test_a_revoked_link_stays_revoked_and_the_desk_lists_every_receipt(app, held):
    hand_in, secretary = held["hand_in"], signed_in(app, held, "secretary")
    assert term.student_links(secretary, hand_in["address"]) == [own["link"] for own in hand_in["live"]]
    assert Browser(app).client.get(hand_in["revoked"]).status_code == 404
    page = secretary.get(f"{hand_in['address']}/hand-in").text
    assert [code for own in hand_in["live"] for code in own["receipts"] if code not in page] == []


def test_a_closed_attempt_keeps_its_deadline_and_shows_its_feedback(app, held):
    past = held["hand_in"]["past_deadline"]
    assert (
        f'value="{past["month"]}' in signed_in(app, held, "secretary").get(f"{past['address']}/hand-in").text
    )
    assert 'id="feedback"' in Browser(app).get(past["link"]).text


def test_a_student_can_hand_in_the_stored_draft(app, sample, held):
    own = next(own for own in held["hand_in"]["live"] if own["draft"] and not own["receipts"])
    assert "Receipt" in words(Browser(app).hand_in(own["link"], own["draft"]))
    last = sample.json("log", held["hand_in"]["assessment"])[-1]
    assert (last["kind"], last["student"]["name"]) == ("answers", own["student"])


def test_every_open_attempt_can_be_finished_and_closed(sample, held):
    for command in held["finishing"]["commands"]:
        sample(*command)
    assert_prints(sample, held["finishing"]["printed"])
    assert {each["closed"] for each in sample.json("status")} == {True}
    assert sample.json("verify")["statements"] > held["printed"]["verify"]["statements"]
    assert_prints(sample, {f"verify {code}": stored for code, stored in rows_of(held, "verify").items()})


def test_the_sample_holds_open_attempts_and_a_revised_statement(held):
    results, verified = rows_of(held, "results"), rows_of(held, "verify").values()
    half_marked = {
        each["attempt"]
        for each in held["printed"]["status"]
        if not each["closed"]
        and {"graded", "incomplete"}
        <= {row["status"] for row in results[f"{each['name']} --attempt {each['attempt']}"]}
    }
    assert half_marked == {1, 2}
    assert {statement["current"] for statement in verified} == {True, False}


def test_the_sample_holds_overrides_a_waiver_a_corrected_key_and_votes(held):
    closed = {each["name"]: each["closed"] for each in held["printed"]["status"]}
    overridden = {
        closed[name]
        for name, sheets in rows_of(held, "feedback").items()
        if any(reason for sheet in sheets for reason in sheet["overrides"].values())
    }
    assert overridden == {True, False}
    entries = [entry for log in rows_of(held, "log").values() for entry in log]
    assert any(entry["kind"] == "waiver" and entry["reason"] for entry in entries)
    assert any((entry["kind"], entry["key"]) == ("event", "key") and entry["reason"] for entry in entries)
    assert len({entry["key"] for entry in entries if entry["kind"] == "vote"}) > 1


def test_the_sample_holds_every_kind_of_user_and_of_hand_in(held):
    active = {user["role"] for user in held["users"] if user["active"]}
    assert active >= {"administrator", "secretary", "examiner"}
    assert not all(user["active"] for user in held["users"])
    states = {(bool(own["receipts"]), bool(own["draft"])) for own in held["hand_in"]["live"]}
    assert states == {(True, True), (True, False), (False, True), (False, False)}
    assert held["hand_in"]["revoked"].startswith("/s/")
