from gdplanner.accounts import links
from gdplanner.accounts.models import User
from gdplanner.jobs.runner import Progress
from gdplanner.outside import mail


@mail.job(links.RESET)
def send_reset_link(progress: Progress, pk: int) -> None:
    user = User.objects.get(pk=pk)
    if links.may_reset(user):
        context = links.reset_link(user) | {"username": user.username}
        mail.send(user.email, "Choose a new password", "mail/reset.txt", context)


@mail.job(links.CONFIRM)
def send_address_link(progress: Progress, pk: int, address: str) -> None:
    user = User.objects.get(pk=pk)
    context = {"token": links.address_token(user, address), "username": user.username}
    mail.send(address, "Confirm your address", "mail/address.txt", context)
