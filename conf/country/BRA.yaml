# Written by envyvax.inputs.generate_countries.
code: "BRA"
name: "Brazil"
aliases: ["BR"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 14241000, "5-9": 14707000, "10-14": 15076000, "15-19": 15910000, "20-24": 16990000, "25-29": 17052000, "30-34": 17334000, "35-39": 17483000, "40-44": 16136000, "45-49": 14230000, "50-54": 12836000, "55-59": 11849000, "60-64": 9949000, "65-69": 7756000, "70-74": 5604000, "75-79": 3682000, "80-84": 2263000, "85-89": 950000, "90-94": 244000, "95-99": 33000, "100+": 2000}
