"""Pinkcast's entry script: navigation only. No page may rely on it having run."""

from pages.ui.menu import show_menu

show_menu().run()
