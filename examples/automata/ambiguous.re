# Some words match in several ways, such as aaac.
re:a(ab*|b*a+c)*
