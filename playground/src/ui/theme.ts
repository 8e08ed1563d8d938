// Light or dark: the system's choice, until the user makes one.

const KEY = "tyto-playground.theme";

export function chosenTheme(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

export function applyTheme(theme: string | null): void {
  if (theme === "light" || theme === "dark") document.documentElement.style.colorScheme = theme;
}

export function switchTheme(): void {
  const chosen = document.documentElement.style.colorScheme;
  const isDark = chosen === "" ? matchMedia("(prefers-color-scheme: dark)").matches : chosen === "dark";
  const theme = isDark ? "light" : "dark";
  applyTheme(theme);
  try {
    localStorage.setItem(KEY, theme);
  } catch {
    // It then lasts as long as the page.
  }
}
