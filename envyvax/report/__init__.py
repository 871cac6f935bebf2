"""What a reader sees of a run or a sweep, made from its results alone.

    saving, folder    write a folder, all of it or none
    run_files         which files a run has: CSV `tables`, the `workbook`, the `page`, the `figures`
    charts            what each chart shows, as data that the page and the figures both draw
    facts             the one list of a plan's figures, for the page, the workbook and the terminal
    alerts            the warnings that come first
    comparison        a sweep's figure, arranged by `sweep_layout`
    words, colours, style    how numbers, names and plots look everywhere

A *guideline* on the page is a *counselor* in the code: the page uses the analyst's word.
"""
