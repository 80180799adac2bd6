from demo import publisher
from gdplanner.management.commands import serve


class Command(serve.Command):
    help = "Serve a generated publisher, from a data folder of its own."

    def prepare(self) -> tuple[str, str]:
        if not publisher.is_filled():
            self.say("Generating the demo publisher, and simulating its delivery.")
            publisher.fill()
        self.say("To try another role, sign in as manager, sales or viewer with the same password.")
        return "demo", publisher.password()
