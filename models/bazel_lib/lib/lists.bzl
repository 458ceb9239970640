"""Models of bazel_lib's functions on lists."""

def map(f, arr):
    return [f(item) for item in arr]

def filter(f, arr):
    return [item for item in arr if f(item)]

def every(f, arr):
    return all(map(f, arr))

def some(f, arr):
    return any(map(f, arr))

def once(f, arr):
    return len(filter(f, arr)) == 1

def find(f, arr):
    return ([(at, item) for at, item in enumerate(arr) if f(item)] + [(-1, None)])[0]

def pick(f, arr):
    return filter(f, arr)[0]

def unique(arr):
    return [item for at, item in enumerate(arr) if item not in arr[:at]]
