from datetime import timedelta

import pytest

from gdplanner.accounts.models import User
from gdplanner.jobs.models import Job
from tests.conftest import Browser
from tests.shop import work

NEW = "a long new password"


@pytest.fixture
def sam(people):
    people["sales"].set_password("old")
    people["sales"].save()
    return people["sales"]


def forget(who, **headers):
    page = Browser(**headers).post("/accounts/forgotten/", {"who": who}, follow=True)
    work()
    return page


def test_a_reset_link_works_once_and_ignores_the_requests_host(sam, mailbox, browse, settings):
    settings.ALLOWED_HOSTS = ["*"]
    signed_in = browse("sales")
    forget("SALES@example.com", HTTP_HOST="other.invalid")
    (mail,) = mailbox.mails
    assert mail.recipients == ["sales@example.com"]
    assert "other.invalid" not in mail.as_string()
    assert [job.arguments for job in Job.objects.filter(name__startswith="mail")] == [
        {"pk": sam.pk}
    ]

    client = Browser()
    form = client.get(mailbox.link())["Location"]
    assert (
        "too common"
        in client.post(form, {"new_password1": "password", "new_password2": "password"}).text
    )
    client.post(form, {"new_password1": NEW, "new_password2": NEW})
    signed = client.post("/accounts/sign-in/", {"username": "sales", "password": NEW})
    assert signed["Location"] == "/my-deals/"
    assert "used or too old" in Browser().get(mailbox.link()).text
    assert signed_in.get("/").status_code == 302


def test_a_reset_link_ends_with_time_or_when_the_user_is_switched_off(sam, mailbox, clock):
    forget("sales")
    clock.shift(timedelta(hours=2, minutes=1))
    assert "used or too old" in Browser().get(mailbox.link()).text
    forget("sales")
    assert Browser().get(mailbox.link()).status_code == 302
    User.objects.update(is_active=False)
    assert "used or too old" in Browser().get(mailbox.link()).text


def test_the_form_answers_everyone_alike_and_sends_three_an_hour(sam, mailbox):
    User.objects.filter(username="viewer").update(password="!")
    for who in ["nobody", "viewer", *["sales"] * 5]:
        assert "a link is on its way" in forget(who).text
    assert [mail["To"] for mail in mailbox.mails] == ["sales@example.com"] * 3


def test_a_new_address_counts_once_its_owner_confirms_it(sam, mailbox, browse):
    client = browse("sales")
    form = {"email": "Sam@example.org", "password": "old"}
    assert "not your password" in client.post("/accounts/email/", form | {"password": "x"}).text
    client.post("/accounts/email/", form)
    work()
    assert [mail.recipients for mail in mailbox.mails] == [["sam@example.org"]]
    assert "another user" in browse("viewer").post(mailbox.link(), follow=True).text
    client.get(mailbox.link())
    assert not User.objects.filter(email="sam@example.org").exists()
    client.post(mailbox.link())
    assert User.objects.get(email="sam@example.org") == sam
    assert "is used" in client.post(mailbox.link(), follow=True).text

    client.post("/accounts/email/", form | {"email": "admin@example.com"})
    work()
    assert "Another user has this" in client.post(mailbox.link(), follow=True).text


def test_an_admin_sets_addresses_and_no_two_are_alike(mailbox, browse):
    form = {"username": "new", "role": "sales", "is_active": "on", "email": "SALES@example.com"}
    assert "Another user has this" in browse("admin").post("/accounts/users/new/", form).text
    browse("admin").post("/accounts/users/new/", form | {"email": "New@Example.com"})
    assert User.objects.get(username="new").email == "new@example.com"


def test_with_no_mail_server_the_pages_say_whom_to_ask(sam, browse):
    User.objects.filter(pk=sam.pk).update(email="sam@example.com")
    assert "ask an admin" in forget("sales").text
    form = {"email": "a@example.com", "password": "old"}
    assert "only an admin" in browse("sales").post("/accounts/email/", form).text
    assert not Job.objects.filter(name__startswith="mail").exists()
