"""The one kind of error that is the user's to mend."""


class InputError(ValueError):
    """Bad input. Each problem is a sentence that names the place and the cause."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)
