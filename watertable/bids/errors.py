"""The two ways in which BiDS can fail."""


class AssumptionError(ValueError):
    """The problem breaks an assumption that the error bound rests on."""


class ConvergenceError(ArithmeticError):
    """The search could not reach its tolerance. `error_bound` is what it did reach."""

    def __init__(self, message: str, error_bound: float = float("inf")) -> None:
        super().__init__(message)
        self.error_bound = error_bound
