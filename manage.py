#!/usr/bin/env python
from gdplanner.cli import main

if __name__ == "__main__":
    main()
