"""Load the libraries that only some files need, and blame the library if that fails."""

from importlib import import_module

from watertable.errors import WatertableError


def require(*modules: str) -> None:
    """Import each module, or raise an error that names it and says how to repair it."""
    for module in modules:
        try:
            import_module(module)
        except Exception as error:  # a damaged installation can raise anything
            package = module.partition(".")[0]
            raise WatertableError(
                f"The library {package} cannot be loaded ({error}). Your file is not at fault.\n"
                f"  Fix: Install it again, with: pip install --force-reinstall {package}"
            ) from error
