"""Submissions that a reviewer rejected."""

import pytest

from tests.inputs.survey.surveys import KEYS, table, warnings


def reviewed(title, status):
    return table(["name", *KEYS, title], ["H1", 4, 50, 3, status], ["H1", 4, 500, 3, ""])


@pytest.mark.parametrize(
    ("title", "status"),
    [
        ("ReviewState", "rejected"),
        ("_validation_status", "Not Approved"),
        ("_validation_status", "validation_status_not_approved"),
        ("_validation_status", "Non approuvé"),
        ("__system/reviewState", "rejected"),
        ("review_status", "REJECTED"),
        ("interview__status", "RejectedBySupervisor"),
        ("Approved?", "No"),
    ],
)
def test_a_rejected_submission_is_listed_and_its_id_is_no_repeat(read, title, status):
    survey = read(reviewed(title, status))
    [rejected] = survey.left_out
    assert (rejected.row.number, rejected.is_home, survey.warnings) == (2, False, [])
    assert len(read(reviewed(title, status), recode=[f"{title}: {status}=approved"]).homes) == 2


def test_other_statuses_lose_no_home(read):
    assert read(reviewed("Loan status", "rejected")).left_out == []
    held = read(reviewed("ReviewState", "hasIssues"))
    assert (held.left_out, '"hasIssues"' in warnings(held)) == ([], True)


def test_a_family_that_declined_is_not_asked_again(read):
    survey = read(table(["Consent", *KEYS], ["yes", 4, 500, 3], ["no", "", "", ""]))
    assert [(one.is_home, one.ask) for one in survey.left_out] == [(False, ())]
