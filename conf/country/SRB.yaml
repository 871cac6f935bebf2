# Written by envyvax.inputs.generate_countries.
code: "SRB"
name: "Serbia"
aliases: ["RS"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 345000, "5-9": 355000, "10-14": 341000, "15-19": 374000, "20-24": 372000, "25-29": 439000, "30-34": 481000, "35-39": 520000, "40-44": 546000, "45-49": 543000, "50-54": 503000, "55-59": 492000, "60-64": 474000, "65-69": 478000, "70-74": 413000, "75-79": 276000, "80-84": 200000, "85-89": 105000, "90-94": 34000, "95-99": 6000, "100+": 0}
