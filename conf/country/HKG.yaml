# Written by envyvax.inputs.generate_countries.
code: "HKG"
name: "China Hong Kong SAR"
aliases: ["HK", "Hong Kong"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 312000, "5-9": 306000, "10-14": 294000, "15-19": 267000, "20-24": 345000, "25-29": 456000, "30-34": 521000, "35-39": 582000, "40-44": 569000, "45-49": 568000, "50-54": 564000, "55-59": 632000, "60-64": 609000, "65-69": 475000, "70-74": 379000, "75-79": 211000, "80-84": 179000, "85-89": 130000, "90-94": 68000, "95-99": 22000, "100+": 5000}
