"""`python -m watertable`."""

from watertable.cli import main

if __name__ == "__main__":
    main()
